#pragma once

#include "processing/film/camera/saved_views.h"
#include "processing/film/camera/story.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/input/tables/stored_times.h"
#include "processing/run/open_layers.h"

namespace tl {

/// This is a stop of a tour as the user gave it, before there is a map CRS.
struct WishedStop {
  enum class Kind { Feature, Bookmark, ComposedView };

  QString title; ///< A message starts with this, as in "Stop 2, “Harbour”,".
  QString name;
  QString key; ///< If the stop is a feature, its label has this key.
  Kind kind = Kind::Feature;
  QgsGeometry shape; ///< Its segments are straight, and short enough to stay in place in any CRS.
  QgsCoordinateReferenceSystem crs;
  double scale = 0; ///< This is the scale's denominator. With 0, the view fits the shape.
  double rotation = 0;
  double tilt = 0;
  std::optional<Time> hold = {};
  std::optional<Time> flight = {};
  /// These are the clock's times as the hold begins and ends, as they are written. Either may be blank.
  QVariant time = {};
  QVariant endTime = {};
  /// The stop's card shows this text and the picture at this absolute path. Either may be empty.
  QString caption = {};
  QString picture = {};
  bool keepsScale = false; ///< This is as in `SavedView`.

  bool hasCard() const { return !caption.isEmpty() || !picture.isEmpty(); }
};

/// Says which stops a tour has, and how to show each.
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
  QString tilt;
  QString name;
  QString orderBy;
  QString time;
  QString endTime;
  QString caption;
  QString image;
};

/// Reads the stops of a tour from a layer or from the project's bookmarks.
class StopReader {
public:
  /// Call this on the thread that owns the layers.
  StopReader(StopOptions options, const Run &run);

  /// Returns the stops in the tour's order. There is at least one.
  std::vector<WishedStop> read(const Run &run) const;
  /// Returns what the times of these stops mean. Fails as `readStory` does.
  Story storyOf(const std::vector<WishedStop> &stops) const;

private:
  /// This is the layer of STOPS, or one folder of its file.
  struct Source {
    std::unique_ptr<QgsProcessingFeatureSource> features;
    QgsCoordinateReferenceSystem crs;
    QString table; ///< The keys of the stops start with this. It is empty unless the source is a layer.
    FeatureHashes hashes;
    QString displayName; ///< This expression gives a stop's name if the user gives none.
    /// These have the zones that QGIS drops, if STOP_TIME and STOP_END_TIME are datetime fields of a file.
    StoredTimes storedTimes;
    StoredTimes storedEndTimes;
  };
  /// This is a stop as it is listed. Its feature has the fields of all sources.
  struct Listed {
    QgsFeature feature;
    const Source *source = nullptr; ///< It is null for a bookmark.
    SavedView view = {};
    QString key = {};
    std::optional<double> storedTime = {};
    std::optional<double> storedEndTime = {};
    QVariant order = {};
    int number = 0;
  };

  void addSource(const QVariant &stops, const QgsVectorLayer *layer, const Run &run);
  void openLayer(const Run &run);
  void openBookmarks(const Run &run);
  std::vector<Listed> list(const Run &run) const;

  StopOptions mOptions;
  std::vector<Source> mSources; ///< It is empty if the stops are bookmarks.
  std::vector<SavedView> mViews;
  QString mName;
  /// A relative path of a picture is looked for in these folders, in their order.
  QStringList mFolders;
  QgsExpressionContext mExpressions;
};

} // namespace tl
