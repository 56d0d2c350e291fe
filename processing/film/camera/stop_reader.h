#pragma once

#include "processing/film/camera/saved_views.h"
#include "processing/run/parameters.h"
#include "processing/run/run.h"

namespace tl {

/// A stop of a tour as the user gave it, before there is a map CRS.
struct WishedStop {
  enum class Kind { Feature, Bookmark, ComposedView };

  QString title; ///< For a message, such as "Stop 2, “Harbour”,".
  QString name;
  QString key; ///< Of its label, if it is a feature.
  Kind kind = Kind::Feature;
  QgsGeometry shape; ///< With straight segments that are short enough to stay in place in any CRS.
  QgsCoordinateReferenceSystem crs;
  double scale = 0; ///< 0 fits the shape.
  double rotation = 0;
  std::optional<Time> hold = {};
  std::optional<Time> flight = {};
};

/// STOPS or BOOKMARKS, with the expressions that say how to show each.
class StopReader {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit StopReader(const Run &run);

  /// In the tour's order; at least one.
  std::vector<WishedStop> read(const Run &run) const;

private:
  /// The layer of STOPS, or one folder of its file.
  struct Source {
    std::unique_ptr<QgsProcessingFeatureSource> features;
    QgsCoordinateReferenceSystem crs;
    QString table;       ///< Empty unless it is a layer.
    QString displayName; ///< An expression.
  };
  /// A stop as it is listed, with the fields of all sources.
  struct Listed {
    QgsFeature feature;
    const Source *source = nullptr; ///< Null for a bookmark.
    SavedView view = {};
    QVariant order = {};
    int number = 0;
  };

  void addSource(const QVariant &stops, const QgsVectorLayer *layer, const Run &run);
  void openLayer(const Run &run);
  void openBookmarks(const Run &run);
  std::vector<Listed> list(const Run &run) const;

  std::vector<Source> mSources; ///< Empty for bookmarks.
  std::vector<SavedView> mViews;
  QString mName;
  QgsExpressionContext mExpressions;
};

} // namespace tl
