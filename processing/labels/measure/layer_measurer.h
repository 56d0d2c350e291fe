#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/input/source/tile_source.h"
#include "processing/input/source/track_fixes.h"
#include "processing/labels/measure/label_places.h"
#include "processing/labels/measure/scene_builder.h"
#include "processing/qgis/edge/map_edge.h"

namespace tl {

/// These options say how the features of all layers become labels. Each string is an expression, or empty.
struct LabelOptions {
  /// This gives the text of a label, in place of the layer's own.
  QString label;
  QString weight;
  QString pinned;
  /// The fixes for which this has the same value are one moving point.
  QString trackId;
  /// This many pixels are kept free around each label.
  double padding = 0;
  /// A moving point is absent between two fixes that are more clock seconds apart than this. 0 means no
  /// limit.
  double maxPause = 0;
  /// This says whether a label may choose among the places that its layer's placement allows.
  bool withPlaces = false;
  TextScale textScale = {};
  /// This says whether an area that is larger on the screen outweighs a smaller one of the same priority.
  bool weighsAreasBySize = false;
  /// This says whether a point's symbol comes and goes with its label.
  bool withSymbols = false;
  TimeFields timeFields = {};
  /// This says whether all planned layers have the same reference scale. It is known once they are open.
  bool sharesReferenceScale = true;
};

/// This counts the features that get no label, by the reason.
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

/// This collects the labels, counts and warnings of all layers while they are measured one after another.
struct LabelCollector {
  const MapCamera &camera;
  const KeyframeTree &tree;
  SceneBuilder builder;
  MeasuredScene labels = {};
  SkippedFeatures skipped = {};
  QStringList warnings = {};
  double measuringSeconds = 0;
};

/// This class turns the features of one layer into measured labels. Features that never come near the view
/// are passed over before anything is evaluated for them.
class LayerMeasurer {
public:
  /// This constructor must run on the thread that owns the layer.
  LayerMeasurer(const ChosenLayer &chosen, const LabelOptions &options, const Run &run);
  /// This constructor is for one rule of a basemap, whose layer must outlive the measurer.
  LayerMeasurer(TileRuleFeatures &rule, const LabelOptions &options);

  VectorSource &source() { return mSource; }
  bool followsTracks() const { return mTrackId.isSet(); }
  /// Reads the times and cleans the tracks. Later calls return the result of the first.
  const TrackFixes &prepare(const Run &run, const Control &control);
  void read(LabelCollector &collector, const Run &run, const Control &control);

private:
  /// No label is expected to reach farther from its anchor than this many pixels.
  static constexpr double kFarthestReach = 1000;

  /// A mover holds the fixes of one moving point.
  struct Mover {
    struct Fix {
      double seconds = 0;
      LonLat place;
      Point position;
      QgsFeature feature;
      /// This is false for a fix beyond the horizon. The point is absent on its way to and from such a fix.
      bool isOnMap = true;
    };
    QString id;
    std::vector<Fix> fixes;
  };
  /// A subject is a feature or a moving point that comes near the view, and so is to be labeled.
  struct Subject {
    std::vector<Version> versions;
    /// The anchors after the first are for parts that only some settings label.
    std::vector<Track> anchors;
    bool labelsEveryAnchor = true;
    SpanSet lifetime;
    QString trackId = {};
    /// This is the line or the area in the map CRS. It is null for a point.
    QgsGeometry shape = {};
    FeatureHash hash = {};
  };
  /// A pass holds what is needed throughout the measurement of the layer.
  struct Pass {
    LabelCollector &collector;
    const MapProjection &projection;
    MapEdge edge;
    MapProjection fromWgs84;
    LabelHistory history;
    const Control &control;
    int firstRule = 0;
    /// At these times the film is within the layer's scale range.
    SpanSet shown;
    bool hasChangingPin = false;
  };

  void readStill(const QgsFeature &feature, Pass &pass);
  void readFix(const QgsFeature &feature, const TrackFixes &fixes, Mover &mover, Pass &pass);
  void finishMover(Mover &mover, Pass &pass);
  void warnOfChangingPin(const Subject &subject, Pass &pass);
  /// Returns whether the feature that is set in the source's expression context is pinned.
  bool isPinned();
  std::vector<MeasuredSpan> historyOf(const Subject &subject, Pass &pass);
  std::vector<Track> anchorsOf(const LabelLife &life, const Subject &subject, Pass &pass) const;
  void addSymbols(const Subject &subject, const std::vector<MeasuredSpan> &history, Pass &pass) const;
  void addLabels(const Subject &subject, Pass &pass);
  /// Adds one label. `footprint` is filled in except for its anchor, places and lifetime.
  void addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places, const Footprint &footprint,
                const Subject &subject, Pass &pass);
  LabelContent contentOf(const LabelLife &life, const Subject &subject, const Pass &pass);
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
