#pragma once

#include "processing/input/source/vector_source.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/measure/measurement.h"
#include "processing/labels/style/carried_rule.h"
#include "processing/labels/typesetting/ink.h"

#include <qgsrenderer.h>

namespace tl {

/// Asks QGIS which labels a layer's features have in a frame of the animation.
class LabelProbe {
public:
  struct Options {
    QString text; ///< Replaces the layer's own unless it is empty.
    bool followsTracks = false;
    bool sharesReferenceScale = true; ///< With all other planned layers.
    double padding = 0;
    bool wantsPlaces = false;
    bool wantsLabels = true; ///< Else it only tells which features are drawn.
    bool hasSnugBoxes = false;
  };

  /// On the thread that owns the layer.
  LabelProbe(const QgsVectorLayer &layer, VectorSource &source, const Options &options);
  ~LabelProbe();
  LabelProbe(const LabelProbe &) = delete;
  LabelProbe &operator=(const LabelProbe &) = delete;

  const QStringList &warnings() const { return mWarnings; }
  /// One for each rule, and after them those that the measurements so far have needed besides.
  const std::vector<CarriedRule> &carriedRules() const { return mCarried; }
  const ViewDependence &dependence() const { return mDependence; }
  /// Whether any rule gives its labels anchors of their own on lines or in areas.
  bool hasNames() const {
    return std::ranges::any_of(mSitings, [](Siting siting) { return siting != Siting::AtPoints; });
  }
  /// Whether a label takes only the room that it needs at each zoom.
  bool hasBands() const {
    return mOptions.wantsPlaces && (mDependence.followsZoom() || mDependence.asksScale());
  }
  bool mayTurnLabels() const { return mMayTurnLabels; }
  /// The most by which a frame's pixel size exceeds that of its measurements, as a factor.
  static constexpr double kZoomStep = 1.02;

  /// The camera must outlive the measurement.
  void start(const MapCamera &camera, const QgsCoordinateTransformContext &transforms);
  void finish();
  /// Equal for two frames, or two fixes of a track, only if QGIS gives the same labels in both.
  QString stateOf(const QgsFeature &feature, Time time);
  Measurements read(const QgsFeature &feature, Time time);

private:
  struct Frame {
    double pixelSize = 1;
    double scale = 1;
    std::unique_ptr<QgsExpressionContextScope> variables;
    QgsExpressionContext watching; ///< Its own, since a context remembers the results of aggregates.
  };
  class Stage;

  void findDependence();
  int bandAt(Time time);
  Frame &frameAt(Time time);
  Stage &stageAt(Time time);
  bool filterFails(QgsExpressionContext &context);
  Measurement measurementOf(const TypesetLabel &label, const QStringList &lines);
  /// The carried rule for the names of a curved rule that cannot be curved.
  int straightTwinOf(int rule);
  void warnOfMissingLetters(const TypesetLabel &label, const QString &text);
  void place(const TypesetLabel &label, Measurement &measurement) const;
  Look lookOf(const TypesetLabel &label, const QgsTextFormat &format);

  Options mOptions;
  LabeledLayer mLayer;
  std::unique_ptr<QgsFeatureRenderer> mRenderer;
  std::vector<Siting> mSitings;    ///< One for each rule.
  std::vector<double> mLeastSizes; ///< Likewise, in pixels.
  QStringList mWarnings;
  std::vector<CarriedRule> mCarried;
  struct Twin {
    CarriedRule rule;
    int index = -1; ///< In `mCarried`, once it is there.
  };
  std::map<int, Twin> mStraightTwins;
  bool mLacksLetters = false;
  std::vector<QgsExpression> mFilters;
  ViewDependence mDependence;
  bool mNeedsSymbols = false;
  bool mHasObstacles = false; ///< Whether its symbols matter to the choice of places.
  bool mMayTurnLabels = false;

  const MapCamera *mCamera = nullptr;
  QgsCoordinateTransformContext mTransforms;
  double mLeastPixelSize = 1;
  std::map<Time, Frame> mFrames;
  std::unordered_map<Time, int> mBands;
  std::map<int, Time> mFirstInBand;
  std::map<std::pair<int, int>, std::unique_ptr<Stage>> mStages;
  InkMeter mMeter{mOptions.padding, mOptions.hasSnugBoxes};
  QHash<QFont, Look> mFonts;
};

} // namespace tl
