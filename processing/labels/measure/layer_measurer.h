#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/rules.h"
#include "core/scene/focus.h"
#include "processing/input/source/things.h"
#include "processing/input/source/tile_source.h"
#include "processing/input/source/track_fixes.h"
#include "processing/labels/measure/anchors.h"
#include "processing/labels/measure/label_places.h"
#include "processing/labels/measure/must_show.h"
#include "processing/labels/measure/probe_ahead.h"
#include "processing/labels/measure/scene_builder.h"
#include "processing/labels/measure/track_recorder.h"
#include "processing/qgis/edge/map_edge.h"

namespace tl {

/// These options say how the features of all layers become labels. Each string is an expression, or empty.
struct LabelOptions {
  /// This gives the text of a label, in place of the layer's own.
  QString label;
  QString weight;
  QString pinned;
  /// A label has to be shown while this is true.
  QString mustShow;
  /// The rows for which this has the same value are one thing, such as the fixes of a moving point.
  QString trackId;
  /// This many pixels are kept free around each label.
  double padding = 0;
  /// A moving point is absent between two fixes that are more clock seconds apart than this. 0 means no
  /// limit.
  double maxPause = 0;
  /// The tail of a moving point reaches back for this long.
  Time tail = 0;
  /// This says whether a label may choose among the places that its layer's placement allows.
  bool withPlaces = false;
  TextScale textScale = {};
  /// If this is set, no label lies more pixels from its anchor, whatever its settings say.
  std::optional<double> longestLeader = {};
  /// The name of a moving point may float this many pixels from it, if nothing else says how far.
  double usualLeaderOfMovingPoint = 0;
  /// This says whether an area that is larger on the screen outweighs a smaller one of the same priority.
  bool weighsAreasBySize = false;
  /// This says whether a point's symbol comes and goes with its label.
  bool withSymbols = false;
  /// A time-aware thing is there for at least this long.
  Time eventTime = 0;
  /// This says whether a thing that `eventTime` keeps is also kept until the rules let its label be shown.
  bool keepsEventsReadable = false;
  /// The rules tell how long a label must be there to be shown at all.
  Rules rules = {};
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
  /// This says whether the film has obstacles, for which a label must know its own features.
  bool hasObstacles = false;
  /// If the film is about a route, this is its way, and lines within the tolerance may be its streets.
  const Way *route = nullptr;
  double toleranceOfRoute = 0;
  /// A label steps back from the markers of these stops, if it would lie on one.
  std::vector<Focus::Stop> stops = {};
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
  /// Returns the places of a feature's label, the most preferred first.
  using PlaceChooser = std::function<std::vector<SpotAndBox>(const LabelLife &, QgsFeatureId)>;
  /// This constructor is for listed points whose labels are pinned, at places that the caller chooses.
  /// `blank` has their fields and their labeling, and must outlive the measurer.
  LayerMeasurer(QgsVectorLayer &blank, VectorSource::Listing listing, PlaceChooser choosePlaces);

  VectorSource &source() { return mSource; }
  const VectorSource &source() const { return mSource; }
  const LabelOptions &options() const { return mOptions; }
  const ThingOptions &thingOptions() const { return mThingOptions; }
  /// Returns whether the layer has points that TRACK_ID may join into moving ones.
  bool followsTracks() const { return mTrackId.isSet(); }
  /// Reads the times, and cleans the tracks or finds the things. Later calls return the result of the first.
  const TrackFixes &prepare(const Run &run, const Control &control);
  /// Once `prepare` was called, this returns the things of a time-aware layer that has no moving points.
  const Things *things() const { return mThings.get(); }
  void read(LabelCollector &collector, const Run &run, const Control &control);
  /// Once `read` was called, this returns the moving points that the plan is to store, or null.
  const TrackRecorder *recordedTracks() const {
    return mRecorder && mRecorder->hasTracks() ? mRecorder.get() : nullptr;
  }
  /// Once `read` was called, this returns whether a layer of moving points has rows that belong to no track.
  bool hasRowsWithoutTrack() const { return mHasRowsWithoutTrack; }

private:
  /// No label is expected to reach farther from its anchor than this many pixels.
  static constexpr double kFarthestReach = 1000;

  /// A mover holds the fixes of one moving point.
  struct Mover {
    struct Fix {
      double seconds = 0;
      /// A row that has an end of its own lasts until then. For any other, this is the same as `seconds`.
      double untilSeconds = 0;
      LonLat place;
      Point position;
      QgsFeature feature;
      /// This is false for a fix beyond the horizon. The point is absent on its way to and from such a fix.
      bool isOnMap = true;
    };
    QString id;
    std::vector<Fix> fixes;
  };
  /// These are the rows of a thing.
  struct ThingRows {
    /// The thing is known by its earliest row, so that it has one key in films of any period.
    QgsFeature earliest;
    /// These rows are in the film. The variant of each is the number of its shape.
    std::vector<Version> inFilm;
    /// This is the mean of their values of WEIGHT over time.
    double weight = 0;
  };
  /// A bearer is a feature, a thing or a moving point that comes near the view, and so is to be labeled.
  struct Bearer {
    /// These features are measured. For a thing with several rows, they are the representatives.
    std::vector<Version> versions;
    /// The anchors after the first are for parts that only some settings label.
    std::vector<Track> anchors;
    bool labelsEveryAnchor = true;
    SpanSet lifetime;
    /// This is its value of TRACK_ID, if that names it alone.
    QString id = {};
    /// This is the line or the area in the map CRS. It is null for a point.
    QgsGeometry shape = {};
    /// Where a line or an area changes, these are all its shapes, and `shape` and `anchors` are of the first.
    std::vector<DatedShape> changingShapes = {};
    FeatureHash hash = {};
    /// This is set for a thing that has several rows, in the film or outside it.
    std::optional<ThingRows> rows = {};
    /// These are its labels, if they were measured ahead.
    std::shared_ptr<const Measurements> measured = {};

    QgsRectangle bounds() const;
  };
  /// This tells where a feature is on the map, as far as it comes near the view.
  struct Whereabouts {
    std::vector<Track> points = {};
    /// This is the line or the area. It is null for points.
    QgsGeometry shape = {};

    bool isNearView() const { return !points.empty() || !shape.isNull(); }
    std::vector<Track> anchors() const;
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
    /// These are the first rows of the things that are too brief for a label.
    std::vector<QgsFeatureId> briefThings = {};
    /// If the layer has a second probe, a bearer is first `waiting` for its batch to fill, and then
    /// `beingMeasured`.
    std::vector<Bearer> waiting = {};
    std::vector<Bearer> beingMeasured = {};
    std::shared_ptr<ProbeAhead::Batch> theirMeasurements = {};
  };

  void readRowByRow(const TrackFixes &fixes, Pass &pass);
  Whereabouts whereaboutsOf(const QgsGeometry &geometry, Pass &pass) const;
  void readStill(const QgsFeature &feature, Pass &pass);
  /// Has the waiting bearers measured ahead, and meanwhile adds the labels of those before them.
  void advanceBatches(Pass &pass);
  /// Returns whether the feature that is set in the source's expression context is pinned.
  bool isPinned();

  // These are in still_things.cpp.
  void findThings(const Run &run, const Control &control);
  void readThings(Pass &pass);
  void readThing(const Thing &thing, Pass &pass);
  void noteRowWithoutTime(const TimedRow &row, Time start, Pass &pass) const;
  /// Labels those rows of a thing that have a span which is not empty.
  void readRows(const Thing &thing, const std::vector<Span> &spans, Pass &pass);
  /// The labels of the thing have the contents from `firstContent` on.
  void noteIfTooBrief(const Thing &thing, const std::vector<Span> &spans, std::size_t firstContent,
                      Pass &pass);

  // These are in moving_points.cpp.
  void readFix(const QgsFeature &feature, const TrackFixes &fixes, Mover &mover, Pass &pass);
  /// Returns a bearer with the mover's track and its whole lifetime, which may be empty.
  Bearer bearerOf(Mover &mover, Pass &pass) const;
  void finishMover(Mover &mover, Pass &pass);
  void record(const Bearer &bearer, const Pass &pass);
  void recordWholeLayer(const Run &run, Pass &pass);
  void warnOfChangingPin(const Bearer &bearer, Pass &pass);

  // These are in bearer_labels.cpp.
  std::vector<MeasuredSpan> historyOf(const Bearer &bearer, Pass &pass);
  std::vector<Stay> staysOf(const LabelLife &life, const Bearer &bearer, Pass &pass) const;
  std::shared_ptr<Name> nameOf(const LabelLife &life, const Bearer &bearer, Pass &pass) const;
  void addSymbols(const Bearer &bearer, const std::vector<MeasuredSpan> &history, Pass &pass) const;
  void addLabels(Bearer bearer, Pass &pass);
  /// Adds one label. `footprint` is filled in except for its anchor, places and lifetime.
  void addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places, const Footprint &footprint,
                const Bearer &bearer, Pass &pass);
  LabelContent contentOf(const LabelLife &life, const Bearer &bearer, const Pass &pass);
  /// Returns the value of WEIGHT for the current feature, or nothing if that leaves the feature out.
  std::optional<double> readWeight();
  std::optional<double> weightOf(const LabelLife &life, const Bearer &bearer);

  // This is in leader_looks.cpp.
  /// Returns null unless the label may lie at the end of a leader. `nearest` is its most preferred spot.
  std::shared_ptr<const LeaderLook> leaderLookOf(const LabelLife &life, Spot nearest, const Bearer &bearer,
                                                 bool isPinned, const Pass &pass);

  // This is in stop_markers.cpp.
  /// Does as `addLabel`, but first moves a label off the marker of a stop at its anchor.
  void addLabelOffMarker(const LabelLife &life, std::vector<SpotAndBox> places, const Footprint &footprint,
                         const Bearer &bearer, Pass &pass);

  // This is in street_signs.cpp.
  /// Adds level labels beside the route for a line that the route runs along at these times.
  void addStreetSigns(const LabelLife &life, Footprint footprint, const Bearer &bearer,
                      const SpanSet &followed, Pass &pass);

  LabelOptions mOptions;
  VectorSource mSource;
  FeatureExpression mWeight;
  FeatureExpression mPinned;
  MustShow mMustShow;
  FeatureExpression mTrackId;
  std::optional<TrackFixes> mFixes;
  LabelProbe mLabels;
  /// This is null unless it is worthwhile for the layer.
  std::unique_ptr<ProbeAhead> mAhead;
  std::optional<double> mTileRuleWeight;
  PlaceChooser mChoosePlaces;
  ThingOptions mThingOptions;
  std::unique_ptr<Things> mThings;
  std::unique_ptr<TrackRecorder> mRecorder;
  /// If only selected fixes are labeled, this has all, since the other points move too.
  std::unique_ptr<VectorSource> mWholeLayer;
  bool mHasRowsWithoutTrack = false;
};

using LayerMeasurers = std::vector<std::unique_ptr<LayerMeasurer>>;

} // namespace tl
