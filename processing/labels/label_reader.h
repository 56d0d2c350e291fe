#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/basics/map_crs.h"
#include "processing/labels/label_rules.h"
#include "processing/labels/map_labels.h"

namespace tl {

struct LabelOptions {
  QString label;
  QString weight;
  QString pinned;
  QString trackId;
  double padding = 2;
  double maxPause = 0; ///< Clock seconds; 0 is no limit.
  bool selectedOnly = false;
};

struct SkippedFeatures {
  int noGeometry = 0;
  int noText = 0;
  int noWeight = 0;
  int outsideCrs = 0;
  int noDuration = 0;
};

/// What the reading of all layers shares.
struct LabelHarvest {
  const MapCamera &camera;
  const KeyframeTree &tree;
  MapLabels labels = {};
  SkippedFeatures skipped = {};
  TextMeter meter = {};
  double measuringSeconds = 0;
};

/// Turns the features of one layer into measured labels. Features that never come near the view are passed
/// over before anything is evaluated for them.
class LabelReader {
public:
  /// On the thread that owns the layer.
  LabelReader(QgsMapLayer &layer, const LabelOptions &options, const Run &run);

  SourceLayer &source() { return mSource; }
  bool followsTracks() const { return mTrackId.isSet(); }
  void read(LabelHarvest &harvest, const QgsCoordinateTransformContext &transforms, const Control &control);

private:
  /// The fixes of one moving point, by clock time, and the first of its features that has a text.
  struct Mover {
    QString id;
    std::vector<std::pair<double, Point>> fixes;
    QgsFeature first;
    double firstTime = HUGE_VAL;
  };

  void readStill(const QgsFeature &feature, const MapProjection &projection, LabelHarvest &harvest);
  void readFix(const QgsFeature &feature, const MapProjection &projection, Mover &mover,
               LabelHarvest &harvest);
  void finishMover(Mover &mover, LabelHarvest &harvest);
  /// For the source's current feature. Anchors after the first are for parts that only some settings label.
  void addLabels(const std::vector<Track> &anchors, bool labelEveryAnchor, const SpanSet &lifetime,
                 const QString &trackId, LabelHarvest &harvest);
  std::optional<double> readWeight(const Design &design);
  Box boxOf(const Design &design, TextMeter &meter) const;

  LabelOptions mOptions;
  SourceLayer mSource;
  LabelRules mRules;
  FeatureExpression mWeight;
  FeatureExpression mPinned;
  FeatureExpression mTrackId;
  double mScalePerPixelSize = 1;
};

} // namespace tl
