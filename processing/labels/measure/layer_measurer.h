#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/input/source/tile_source.h"
#include "processing/input/source/track_fixes.h"
#include "processing/labels/measure/label_places.h"
#include "processing/labels/measure/scene_builder.h"
#include "processing/qgis/edge/map_edge.h"

namespace tl {

/// How the features of all layers become labels. Each text is an expression, or empty.
struct LabelOptions {
  /// The text, in place of the layer's own.
  QString label;
  QString weight;
  QString pinned;
  /// The fixes for which this has one value are one moving point.
  QString trackId;
  /// The free room around each label, in pixels.
  double padding = 0;
  /// A moving point is absent between two fixes that are more clock seconds apart than this. 0 is no limit.
  double maxPause = 0;
  /// Whether a label may choose among the places that its layer's placement allows.
  bool withPlaces = false;
  TimeFields timeFields = {};
  /// Whether all planned layers have the same reference scale. This is known once they are open.
  bool sharesReferenceScale = true;
};

struct SkippedFeatures {
  int noGeometry = 0;
  int noText = 0;
  int failed = 0;
  int noWeight = 0;
  int outsideCrs = 0;
  int noDuration = 0;
  QString firstFailed;

  int total() const { return noGeometry + noText + failed + noWeight + outsideCrs + noDuration; }
};

/// What the measurement of all layers shares.
struct LabelHarvest {
  const MapCamera &camera;
  const KeyframeTree &tree;
  SceneBuilder builder;
  MeasuredScene labels = {};
  SkippedFeatures skipped = {};
  QStringList warnings = {};
  double measuringSeconds = 0;
};

/// Turns the features of one layer into measured labels. Features that never come near the view are passed
/// over before anything is evaluated for them.
class LayerMeasurer {
public:
  /// On the thread that owns the layer.
  LayerMeasurer(const ChosenLayer &chosen, const LabelOptions &options, const Run &run);
  /// For one rule of a basemap, whose layer must outlive this.
  LayerMeasurer(TileRuleFeatures &rule, const LabelOptions &options);

  VectorSource &source() { return mSource; }
  bool followsTracks() const { return mTrackId.isSet(); }
  /// Reads the times and cleans the tracks, at the first call.
  const TrackFixes &prepare(const Run &run, const Control &control);
  void read(LabelHarvest &harvest, const Run &run, const Control &control);

private:
  /// No label is expected to reach farther from its anchor, in pixels.
  static constexpr double kFarthestReach = 1000;

  /// The fixes of one moving point.
  struct Mover {
    struct Fix {
      double seconds = 0;
      LonLat place;
      Point position;
      QgsFeature feature;
      bool isOnMap = true; ///< The point is absent on its way to and from a fix beyond the horizon.
    };
    QString id;
    std::vector<Fix> fixes;
  };
  /// A feature or a moving point, near the view.
  struct Subject {
    std::vector<Version> versions;
    std::vector<Track> anchors; ///< Those after the first are for parts that only some settings label.
    bool labelsEveryAnchor = true;
    SpanSet lifetime;
    QString trackId = {};
    QgsGeometry shape = {}; ///< Of a line or an area, in the map CRS.
    FeatureHash hash = {};
  };
  /// What lasts for the measurement of the layer.
  struct Pass {
    LabelHarvest &harvest;
    const MapProjection &projection;
    MapEdge edge;
    MapProjection fromWgs84;
    LabelHistory history;
    const Control &control;
    int firstRule = 0;
    SpanSet shown; ///< The times of the film in the layer's scale range.
    bool hasChangingPin = false;
  };

  void readStill(const QgsFeature &feature, Pass &pass);
  void readFix(const QgsFeature &feature, const TrackFixes &fixes, Mover &mover, Pass &pass);
  void finishMover(Mover &mover, Pass &pass);
  void warnOfChangingPin(const Subject &subject, Pass &pass);
  /// The current feature.
  bool isPinned();
  std::vector<Phase> historyOf(const Subject &subject, Pass &pass);
  std::vector<Track> anchorsOf(const LabelLife &life, const Subject &subject, Pass &pass) const;
  void addSymbols(const Subject &subject, const std::vector<Phase> &history, Pass &pass) const;
  void addLabels(const Subject &subject, Pass &pass);
  /// `footprint` has all but its anchor, places and lifetime.
  void addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places, const Footprint &footprint,
                const Subject &subject, Pass &pass);
  Caption captionOf(const LabelLife &life, const Subject &subject, const Pass &pass);
  std::optional<double> readWeight(const Measurement &label);

  LabelOptions mOptions;
  VectorSource mSource;
  FeatureExpression mWeight;
  FeatureExpression mPinned;
  FeatureExpression mTrackId;
  std::optional<TrackFixes> mFixes;
  LabelProbe mLabels;
  std::optional<double> mTileRuleWeight;
};

using LayerMeasurers = std::vector<std::unique_ptr<LayerMeasurer>>;

} // namespace tl
