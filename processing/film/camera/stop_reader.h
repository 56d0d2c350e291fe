#pragma once

#include "processing/film/camera/saved_views.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/run/open_layers.h"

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

/// The stops of a tour, and how to show each.
struct StopOptions {
  /// If this is not set, the project's bookmarks are the stops.
  LayerReference layer;
  /// Only the bookmarks of this group count. If it is empty, all do.
  QString bookmarkGroup;
  // Each of these is an expression that is evaluated for each stop, or empty.
  QString hold;
  QString scale;
  QString flightTime;
  QString rotation;
  QString name;
  QString orderBy;
};

/// Reads the stops of a tour from a layer or from the project's bookmarks.
class StopReader {
public:
  /// Call this on the thread that owns the layers.
  StopReader(StopOptions options, const Run &run);

  /// In the tour's order; at least one.
  std::vector<WishedStop> read(const Run &run) const;

private:
  /// The layer of STOPS, or one folder of its file.
  struct Source {
    std::unique_ptr<QgsProcessingFeatureSource> features;
    QgsCoordinateReferenceSystem crs;
    QString table; ///< Empty unless it is a layer.
    FeatureHashes hashes;
    QString displayName; ///< An expression.
  };
  /// A stop as it is listed, with the fields of all sources.
  struct Listed {
    QgsFeature feature;
    const Source *source = nullptr; ///< Null for a bookmark.
    SavedView view = {};
    QString key = {};
    QVariant order = {};
    int number = 0;
  };

  void addSource(const QVariant &stops, const QgsVectorLayer *layer, const Run &run);
  void openLayer(const Run &run);
  void openBookmarks(const Run &run);
  std::vector<Listed> list(const Run &run) const;

  StopOptions mOptions;
  std::vector<Source> mSources; ///< Empty for bookmarks.
  std::vector<SavedView> mViews;
  QString mName;
  QgsExpressionContext mExpressions;
};

} // namespace tl
