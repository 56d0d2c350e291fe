#pragma once

#include "processing/input/source/vector_source.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/measure/measurement.h"
#include "processing/labels/measure/representatives.h"
#include "processing/labels/measure/symbol_meter.h"
#include "processing/labels/style/carried_rule.h"
#include "processing/labels/style/text_scale.h"
#include "processing/labels/typesetting/ink.h"

#include <qgsrenderer.h>

namespace tl {

/// This class asks QGIS which labels a layer's features have in a frame of the animation.
class LabelProbe {
public:
  struct Options {
    /// This expression replaces the layer's own label text, unless it is empty.
    QString text;
    bool followsTracks = false;
    /// This says whether all planned layers have the same reference scale.
    bool sharesReferenceScale = true;
    double padding = 0;
    bool wantsPlaces = false;
    /// If this is false, the probe only tells which features are drawn.
    bool wantsLabels = true;
    bool hasSnugBoxes = false;
    TextScale textScale = {};
    /// This says whether a point's symbol is to come and go with its label.
    bool wantsSymbols = false;
  };

  /// The constructor must run on the thread that owns the layer.
  LabelProbe(const QgsVectorLayer &layer, VectorSource &source, const Options &options);
  ~LabelProbe();
  LabelProbe(const LabelProbe &) = delete;
  LabelProbe &operator=(const LabelProbe &) = delete;

  const Options &options() const { return mOptions; }
  const QStringList &warnings() const { return mWarnings; }
  /// Returns a carried rule for each rule of the layer. After those come the twins that have been needed so
  /// far.
  const std::vector<CarriedRule> &carriedRules() const { return mCarried; }
  const ViewDependence &dependence() const { return mDependence; }
  /// Returns whether any rule gives its labels anchors of their own on lines or in areas.
  bool hasNames() const {
    return std::ranges::any_of(mSitings, [](Siting siting) { return siting != Siting::AtPoints; });
  }
  /// Returns whether a label gets a footprint for each band of zooms, and so takes only the room that it
  /// needs at each.
  bool hasBands() const {
    return mOptions.wantsPlaces && (mDependence.followsZoom() || mDependence.asksScale());
  }
  /// Returns whether scale rules may give a label another symbol, so that it needs another room.
  bool hasSymbolBands() const {
    return mSymbols && !mDependence.scaleLimits().empty() && !mDependence.asksTime() &&
           !mOptions.followsTracks;
  }
  /// Returns an expression for the array of the texts that the layer's rules give a feature.
  QString textsExpression() const;
  bool mayTurnLabels() const { return mMayTurnLabels; }
  /// A frame's pixel size exceeds the one at which its labels were measured by at most this factor.
  static constexpr double kZoomStep = 1.02;

  /// Begins the measurements under a camera, which must live until `finish` is called.
  void start(const MapCamera &camera, const QgsCoordinateTransformContext &transforms);
  void finish();
  /// Returns a cache key. It is equal for two frames, or two fixes of a track, only if QGIS gives the same
  /// labels in both.
  QString stateOf(const QgsFeature &feature, Time time);
  Measurements read(const QgsFeature &feature, Time time);
  /// Returns the bounds of the symbols that the layer draws for a point, if it draws any.
  std::optional<Box> symbolBoundsOf(const QgsFeature &feature, Time time);
  /// Returns the index of a carried rule that draws the labels of one of the layer's rules for lines as level
  /// texts beside a point.
  int levelTwinOf(int ruleOfLayer) { return indexOfTwin(mLevelTwins.at(ruleOfLayer)); }
  /// Returns the index of a carried rule that draws the labels of another at the end of a leader.
  int leaderTwinOf(int carriedRule);
  /// Returns the index of a carried rule that draws the labels of another at any offset in pixels.
  int movableTwinOf(int rule);
  /// Returns what chooses the rows of a thing that are measured. It lives until `finish` is called.
  Representatives &representatives();

private:
  struct Frame {
    double pixelSize = 1;
    double scale = 1;
    std::unique_ptr<QgsExpressionContextScope> variables;
    /// Each frame has a context of its own, since a context remembers the results of aggregates.
    QgsExpressionContext watching;
  };
  class Stage;
  /// A twin is a rule with the look of another, whose labels lie differently.
  struct Twin {
    CarriedRule rule;
    /// This is the rule's index in `mCarried`, or -1 while it is not there.
    int index = -1;
  };

  void carrySymbols(const QgsVectorLayer &layer, VectorSource &source);
  void findDependence();
  int bandAt(Time time);
  Frame &frameAt(Time time);
  Stage &stageAt(Time time);
  bool filterFails(QgsExpressionContext &context);
  Measurement measurementOf(const TypesetLabel &label, const QStringList &lines);
  /// Adds a twin to the carried rules, unless it is among them, and returns its index there.
  int indexOfTwin(Twin &twin);
  void warnOfMissingLetters(const TypesetLabel &label, const QString &text);
  void place(const TypesetLabel &label, Measurement &measurement) const;
  Look lookOf(const TypesetLabel &label, const QgsTextFormat &format);

  Options mOptions;
  LabeledLayer mLayer;
  std::unique_ptr<QgsFeatureRenderer> mRenderer;
  /// This is null unless the layer's symbols come and go with its labels.
  std::unique_ptr<SymbolMeter> mSymbols;
  /// There is one siting for each rule.
  std::vector<Siting> mSitings;
  /// Each rule labels only features of at least this size, in pixels.
  std::vector<double> mLeastSizes;
  QStringList mWarnings;
  std::vector<CarriedRule> mCarried;
  /// These draw the names of a curved rule that cannot be curved.
  std::map<int, Twin> mStraightTwins;
  std::map<int, Twin> mLevelTwins;
  std::map<int, Twin> mLeaderTwins;
  std::map<int, Twin> mMovableTwins;
  bool mLacksLetters = false;
  /// These are the expressions for the texts of the rules, as the user wrote them.
  QStringList mTexts;
  std::vector<QgsExpression> mFilters;
  ViewDependence mDependence;
  bool mNeedsSymbols = false;
  /// This says whether the layer's symbols matter to the choice of places.
  bool mHasObstacles = false;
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
  std::unique_ptr<Representatives> mRepresentatives;
};

} // namespace tl
