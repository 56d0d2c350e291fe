#include "processing/labels/measure/label_probe.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/measure/readable_rules.h"
#include "processing/labels/style/properties.h"
#include "processing/labels/style/sign_plate.h"
#include "processing/labels/typesetting/scripts.h"

#include <qgsmarkersymbol.h>
#include <qgstextdocument.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;
using compat::LabelPlacement;

/// The caches of frames and of stages are emptied when they grow beyond these sizes.
constexpr std::size_t kMostCachedFrames = 4000;
constexpr std::size_t kMostCachedStages = 100;
/// A rule-based renderer keeps each feature that it is shown, so a stage is replaced after this many.
constexpr int kMostFeaturesOfStage = 10'000;

constexpr double kPixelsPerMillimetre = 96 / 25.4;

QStringList textLinesOf(const TypesetLabel &label) {
  const QgsPalLayerSettings &settings = label.settings();
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  const QgsExpressionContext &context = label.context().expressionContext();
  QString text = label.text().replace("\r\n", "\n").replace('\r', '\n');
  if (settings.format().allowHtmlFormatting())
    text = QgsTextDocument::fromHtml({text}).toPlainText().join('\n');
  return QgsPalLabeling::splitToLines(
      text, properties.valueAsString(int(Property::MultiLineWrapChar), context, settings.wrapChar),
      properties.valueAsInt(int(Property::AutoWrapLength), context, settings.autoWrapLength),
      settings.useMaxLineLengthForAutoWrap);
}

bool clearsSymbol(const QgsPalLayerSettings &settings) {
  return settings.placement == LabelPlacement::OrderedPositionsAroundPoint &&
         settings.offsetType == compat::kFromSymbolBounds;
}

} // namespace

/// A stage is QGIS's labeling and renderer, started for one range of scales.
class LabelProbe::Stage {
public:
  Stage(const LabeledLayer &layer, const QgsFeatureRenderer *renderer, const QgsMapSettings &view,
        const Frame &frame)
      : typesetter(layer, view), pixelSize(view.mapUnitsPerPixel()),
        mRenderer(renderer ? renderer->clone() : nullptr) {
    typesetter.setFrame(frame.scale, *frame.variables);
    if (mRenderer)
      mRenderer->startRender(typesetter.context(), layer.fields);
  }
  ~Stage() {
    // Without this, a rule-based renderer would now draw all that it was shown.
    typesetter.context().setRenderingStopped(true);
    if (mRenderer)
      mRenderer->stopRender(typesetter.context());
  }
  Stage(const Stage &) = delete;
  Stage &operator=(const Stage &) = delete;

  bool draws(const QgsFeature &feature) {
    ++featureCount;
    typesetter.context().expressionContext().setFeature(feature);
    if (!mRenderer)
      return true;
    // A rule-based renderer's forecast is wrong for ELSE beside a rule that is out of scale.
    if (mRenderer->type() == "RuleRenderer")
      return mRenderer->renderFeature(feature, typesetter.context());
    return mRenderer->willRenderFeature(feature, typesetter.context());
  }
  QgsFeatureRenderer &renderer() { return *mRenderer; }
  QgsSymbolList symbolsOf(const QgsFeature &feature) {
    return mRenderer ? mRenderer->originalSymbolsForFeature(feature, typesetter.context()) : QgsSymbolList();
  }
  std::optional<Box> symbolBoundsOf(const QgsFeature &feature) {
    QRectF bounds;
    for (const QgsSymbol *symbol : symbolsOf(feature)) {
      if (const auto *marker = dynamic_cast<const QgsMarkerSymbol *>(symbol))
        bounds |= marker->bounds({}, typesetter.context(), feature);
    }
    if (bounds.isEmpty())
      return std::nullopt;
    return Box{.left = bounds.left(),
               .bottom = -bounds.bottom(),
               .width = bounds.width(),
               .height = bounds.height()};
  }

  Typesetter typesetter;
  double pixelSize;
  int featureCount = 0;

private:
  std::unique_ptr<QgsFeatureRenderer> mRenderer;
};

LabelProbe::LabelProbe(const QgsVectorLayer &layer, VectorSource &source, const Options &options)
    : mOptions(options), mLayer{.rules = options.wantsLabels
                                             ? rulesOf(layer, options.text, source, options.wantsPlaces)
                                             : RuleTree(nullptr),
                                .fields = layer.fields(),
                                .crs = layer.crs(),
                                .geometryType = layer.geometryType(),
                                .referenceScale = referenceScaleOf(layer),
                                .expressions = source.expressions()},
      mSitings(options.wantsPlaces ? settleSitings(mLayer.rules, mLayer.geometryType, options.followsTracks)
                                   : std::vector(mLayer.rules.size(), Siting::AtPoints)),
      mLeastSizes(mSitings.size()), mWarnings(lostSettingsOf(layer, mLayer.rules, mSitings)) {
  // A heatmap has no symbols, and yet its features are labeled.
  if (layer.renderer() && layer.renderer()->type() != "heatmapRenderer")
    mRenderer.reset(layer.renderer()->clone());
  for (int rule = 0; rule < mLayer.rules.size(); ++rule) {
    scaleText(mLayer.rules.settings(rule), options.textScale);
    mTexts << textExpressionOf(mLayer.rules.settings(rule));
    const QString description = mLayer.rules.rule(rule).description();
    mCarried.emplace_back(description.isEmpty() ? layer.name() : layer.name() + ": " + description,
                          mLayer.rules.settings(rule), mLayer.referenceScale, options.sharesReferenceScale,
                          mSitings[rule]);
    if (mSitings[rule] == Siting::Curved)
      mStraightTwins.emplace(rule, Twin{CarriedRule(Text::tr("%1 (not curved)").arg(mCarried.back().title()),
                                                    mLayer.rules.settings(rule), mLayer.referenceScale,
                                                    options.sharesReferenceScale, Siting::Parallel)});
    if (mLayer.geometryType == compat::kLineGeometry && mSitings[rule] != Siting::AtPoints)
      mLevelTwins.emplace(rule,
                          Twin{CarriedRule(Text::tr("%1 (beside the route)").arg(mCarried.back().title()),
                                           onPlateOfSign(mLayer.rules.settings(rule)), mLayer.referenceScale,
                                           options.sharesReferenceScale, Siting::Horizontal)});
    // We test the least size of a name ourselves, against its merged line and at each zoom.
    if (mSitings[rule] != Siting::AtPoints) {
      QgsLabelThinningSettings &thinning = mLayer.rules.settings(rule).thinningSettings();
      mLeastSizes[rule] = thinning.minimumFeatureSize() * kPixelsPerMillimetre;
      thinning.setMinimumFeatureSize(0);
    }
  }
  for (const RuleTree::Rule *rule : mLayer.rules.root().descendants()) {
    if (rule->active() && !rule->isElse() && !rule->filterExpression().trimmed().isEmpty())
      mFilters.emplace_back(rule->filterExpression());
  }
  if (options.wantsSymbols && drawsPoints(layer))
    carrySymbols(layer, source);
  findDependence();
  prepareForReading(mLayer.rules, mLayer.geometryType, mSitings);
}

LabelProbe::~LabelProbe() = default;

void LabelProbe::carrySymbols(const QgsVectorLayer &layer, VectorSource &source) {
  const QString warning =
      whySymbolsStay(layer, mLayer.rules, mOptions.followsTracks, mOptions.sharesReferenceScale);
  if (!warning.isEmpty()) {
    mWarnings << warning;
    return;
  }
  mWarnings << lostEffectsOf(layer);
  if (mRenderer->usesEmbeddedSymbols())
    source.readsEmbeddedSymbols();
  mSymbols = std::make_unique<SymbolMeter>(layer, source, mOptions.padding);
  for (CarriedRule &rule : mCarried)
    rule.carry(mSymbols->carried());
  for (const QString &chooser : mOptions.followsTracks ? mSymbols->choosers() : QStringList())
    mDependence.watch(chooser);
}

void LabelProbe::findDependence() {
  const auto matters = [&](const QString &property, const QString &expression) {
    return !isPaint(property) && (mOptions.followsTracks || mentionsView(expression));
  };
  QDomDocument labeling;
  labeling.appendChild(mLayer.rules.labeling().save(labeling, QgsReadWriteContext()));
  mDependence.add(labeling.documentElement(), matters);
  mNeedsSymbols = labeling.toString().contains("@symbol_");
  for (int rule = 0; rule < mLayer.rules.size(); ++rule) {
    const QgsPalLayerSettings &settings = mLayer.rules.settings(rule);
    mNeedsSymbols = mNeedsSymbols || clearsSymbol(settings);
    mHasObstacles =
        mHasObstacles || (mOptions.wantsPlaces && mLayer.geometryType == compat::kPointGeometry &&
                          mLayer.rules.rule(rule).active() && settings.obstacleSettings().isObstacle());
    mMayTurnLabels = mMayTurnLabels || isDefined(settings, Property::LabelRotation);
    for (const CarriedRule::Input &input : mCarried[rule].inputs()) {
      if (!input.expression.isEmpty() && matters({}, input.expression))
        mDependence.watch(input.expression);
    }
  }
  if (mLayer.referenceScale > 0 && mOptions.wantsLabels)
    mDependence.followZoom();
  if (!mRenderer)
    return;
  QDomDocument renderer;
  renderer.appendChild(mRenderer->save(renderer, QgsReadWriteContext()));
  // A symbol that comes with its label is in that label's room, and so no obstacle.
  mHasObstacles = mHasObstacles && !mSymbols;
  mNeedsSymbols = mNeedsSymbols || (mSymbols && renderer.toString().contains("@symbol_"));
  if (!mNeedsSymbols && !mHasObstacles && !mSymbols) {
    // The symbols do not matter to the labels. The list shrinks as its elements leave the document.
    const QDomNodeList symbols = renderer.elementsByTagName("symbol");
    while (!symbols.isEmpty()) {
      const QDomNode last = symbols.at(symbols.size() - 1);
      last.parentNode().removeChild(last);
    }
  }
  mDependence.add(renderer.documentElement(),
                  [&](const QString &, const QString &expression) { return matters({}, expression); });
}

void LabelProbe::start(const MapCamera &camera, const QgsCoordinateTransformContext &transforms) {
  mCamera = &camera;
  mTransforms = transforms;
  if (mSymbols)
    mSymbols->start(camera.camera, mDependence);
  mLeastPixelSize = std::ranges::min(camera.camera.keyframes(), {}, [](auto &key) {
                      return key.view.pixelSize;
                    }).view.pixelSize;
}

QString LabelProbe::textsExpression() const {
  QStringList texts;
  for (int rule = 0; rule < mLayer.rules.size(); ++rule) {
    if (mLayer.rules.rule(rule).active() && mLayer.rules.settings(rule).drawLabels &&
        QgsExpression(mTexts[rule]).isValid())
      texts << QStringLiteral("try(%1\n)").arg(mTexts[rule]);
  }
  texts.removeDuplicates();
  return QStringLiteral("array(%1)").arg(texts.join(", "));
}

Representatives &LabelProbe::representatives() {
  using Symbols = Representatives::Symbols;
  if (!mRepresentatives) {
    const Symbols ofObstacles = mHasObstacles ? Symbols::Size : Symbols::WhetherDrawn;
    mRepresentatives = std::make_unique<Representatives>(
        mLayer, mTexts, mCarried, mRenderer.get(), mSymbols || mNeedsSymbols ? Symbols::All : ofObstacles);
  }
  return *mRepresentatives;
}

void LabelProbe::finish() {
  mRepresentatives.reset();
  mStages.clear();
  mFrames.clear();
  mBands.clear();
  mFirstInBand.clear();
  mMeter = InkMeter(mOptions.padding, mOptions.hasSnugBoxes);
}

int LabelProbe::bandAt(Time time) {
  const auto [band, isNew] = mBands.try_emplace(time);
  if (isNew)
    band->second = mDependence.bandOf(mCamera->settingsAt(time).scale());
  return band->second;
}

LabelProbe::Frame &LabelProbe::frameAt(Time time) {
  // One frame stands for all in which nothing that the style asks for differs.
  if (mDependence.isConstant())
    time = mCamera->camera.period().start;
  else if (mDependence.hasOnlyScaleRanges())
    time = mFirstInBand.try_emplace(bandAt(time), time).first->second;
  if (mFrames.size() > kMostCachedFrames)
    mFrames.clear();
  Frame &frame = mFrames[time];
  if (!frame.variables) {
    frame.variables = mCamera->variablesAt(time, kUsualFrame);
    frame.scale = frame.variables->variable("map_scale").toDouble();
    frame.pixelSize = mCamera->camera.at(double(time)).pixelSize;
    frame.watching = mLayer.expressions;
    frame.watching << std::make_unique<QgsExpressionContextScope>(*frame.variables).release();
  }
  return frame;
}

LabelProbe::Stage &LabelProbe::stageAt(Time time) {
  const Frame &frame = frameAt(time);
  const int step =
      mDependence.followsZoom() ? int(std::log(frame.pixelSize / mLeastPixelSize) / std::log(kZoomStep)) : 0;
  if (mStages.size() > kMostCachedStages)
    mStages.clear();
  std::unique_ptr<Stage> &stage = mStages[{mDependence.bandOf(frame.scale), step}];
  if (!stage || stage->typesetter.isWornOut() || stage->featureCount > kMostFeaturesOfStage) {
    QgsMapSettings view = mCamera->settingsAt(time);
    view.setRotation(0);
    view.setTransformContext(mTransforms);
    if (mDependence.followsZoom())
      view.setExtent(view.extent().scaled(mLeastPixelSize * std::pow(kZoomStep, step) / frame.pixelSize));
    stage.reset();
    stage = std::make_unique<Stage>(mLayer, mRenderer.get(), view, frame);
  } else if (!mDependence.isConstant()) {
    stage->typesetter.setFrame(frame.scale, *frame.variables);
  }
  if (mDependence.aggregatesByFrame())
    stage->typesetter.context().expressionContext().clearCachedValues();
  return *stage;
}

QString LabelProbe::stateOf(const QgsFeature &feature, Time time) {
  Frame &frame = frameAt(time);
  frame.watching.setFeature(feature);
  return QString::number(mDependence.bandOf(frame.scale)) + ' ' +
         (mDependence.followsZoom() ? QString::number(frame.pixelSize, 'g', 12) + ' ' : QString()) +
         mDependence.valuesIn(frame.watching);
}

bool LabelProbe::filterFails(QgsExpressionContext &context) {
  return std::any_of(mFilters.begin(), mFilters.end(), [&](QgsExpression &filter) {
    filter.evaluate(&context);
    return filter.hasEvalError();
  });
}

Measurements LabelProbe::read(const QgsFeature &feature, Time time) {
  Stage &stage = stageAt(time);
  Measurements found;
  if (!stage.draws(feature))
    return found;
  found.isDrawn = true;
  if (mHasObstacles)
    found.symbol = stage.symbolBoundsOf(feature);
  const std::vector<TypesetLabel> labels =
      stage.typesetter.set(feature, mNeedsSymbols ? stage.symbolsOf(feature) : QgsSymbolList());
  found.failed = labels.empty() && filterFails(stage.typesetter.context().expressionContext());
  for (const TypesetLabel &label : labels) {
    const QStringList lines = textLinesOf(label);
    const QString text = lines.join(QString());
    if (label.text() == kFailedText) {
      found.failed = true;
    } else if (text.isEmpty() ||
               (text.trimmed().isEmpty() && !evaluatedFormat(label).background().enabled())) {
      found.lacksText = true;
    } else if (mOptions.text.isEmpty() || found.labels.empty()) {
      // With one text for all rules, a second label would only repeat the first.
      found.labels.push_back(measurementOf(label, lines));
      found.labels.back().pixelSize = stage.pixelSize;
    }
  }
  if (mSymbols)
    mSymbols->addTo(found.labels, feature, time, stage.renderer(), stage.typesetter.context());
  return found;
}

std::optional<Box> LabelProbe::symbolBoundsOf(const QgsFeature &feature, Time time) {
  Stage &stage = stageAt(time);
  return stage.draws(feature) ? stage.symbolBoundsOf(feature) : std::nullopt;
}

Measurement LabelProbe::measurementOf(const TypesetLabel &label, const QStringList &lines) {
  const QgsTextFormat format = evaluatedFormat(label);
  Measurement measurement;
  measurement.rule = label.rule();
  measurement.ruleOfLayer = label.rule();
  measurement.text = lines.join('\n');
  warnOfMissingLetters(label, measurement.text);
  measurement.look = lookOf(label, format);
  measurement.priority = label.priority();
  measurement.isAlwaysShown = label.isAlwaysShown();
  CarriedRule &rule = mCarried[label.rule()];
  measurement.values = rule.evaluate(label.context().expressionContext(), label.text(), measurement.text);
  if (label.settings().geometryGeneratorEnabled)
    measurement.generated = label.shape();
  measurement.labelsEveryPart = label.labelsEveryPart();
  if (label.isSetByHand())
    measurement.setByHand = label.anchor();
  if (rule.hasCallout())
    measurement.pointsAt = label.calloutEnd();
  place(label, measurement);

  const TypesetLabel::Layout layout = label.layoutAt(measurement.spot);
  measurement.size = layout.size;
  measurement.toCentre = layout.centre;
  measurement.angle = label.angle();
  measurement.turnsWithMap = mMayTurnLabels && label.turnsWithMap();
  measurement.isPlain = !format.background().enabled() && !format.shadow().enabled();
  // Labels with equal keys have equal backgrounds. A live expression may give another in each frame.
  QString look = QString::number(label.rule()) + ' ' + QString::number(label.context().rendererScale());
  for (std::size_t i = 0; i < measurement.values.size(); ++i)
    look += rule.inputs()[i].expression.isEmpty() ? QString() : '\n' + measurement.values[i].text();
  if (mDependence.asksTime())
    look += label.context()
                .expressionContext()
                .variable("map_start_time")
                .toDateTime()
                .toString(Qt::ISODateWithMs);
  measurement.ink = mMeter.measure(label, format, lines, look);
  if (const Siting siting = mSitings[label.rule()]; siting != Siting::AtPoints && !label.isSetByHand()) {
    auto placing = std::make_shared<Placing>(label.placing(siting));
    placing->leastSize = mLeastSizes[label.rule()];
    if (siting == Siting::Curved && !(canBeCurved(measurement.text) && placing->curved.hasLetters())) {
      placing->siting = Siting::Parallel;
      measurement.rule = indexOfTwin(mStraightTwins.at(label.rule()));
    }
    if (siting == Siting::Parallel || siting == Siting::Curved || placing->mayTurnInside)
      measurement.ink = inkAtAnyTurn(measurement.ink, format, label.context());
    measurement.placing = std::move(placing);
  }
  return measurement;
}

int LabelProbe::movableTwinOf(int rule) {
  const QString title = Text::tr("%1 (beside a stop)").arg(mCarried[rule].title());
  return indexOfTwin(
      mMovableTwins.emplace(rule, Twin{mCarried[rule].withOffsetsInPixels(title)}).first->second);
}

int LabelProbe::indexOfTwin(Twin &twin) {
  if (twin.index < 0) {
    twin.index = int(mCarried.size());
    mCarried.push_back(twin.rule);
  }
  return twin.index;
}

int LabelProbe::leaderTwinOf(int carriedRule) {
  if (!mLeaderTwins.contains(carriedRule))
    mLeaderTwins.emplace(carriedRule, Twin{mCarried[carriedRule].withLeader()});
  return indexOfTwin(mLeaderTwins.at(carriedRule));
}

void LabelProbe::warnOfMissingLetters(const TypesetLabel &label, const QString &text) {
  if (mLacksLetters || hasLettersFor(label.font(), text))
    return;
  mLacksLetters = true;
  mWarnings << Text::tr(
                   "The labels of “%1” have letters that no installed font has, as in “%2”. Install a font "
                   "for that script, such as Noto's, and plan again.")
                   .arg(mCarried[label.rule()].title(), text.simplified());
}

void LabelProbe::place(const TypesetLabel &label, Measurement &measurement) const {
  const QgsPalLayerSettings &settings = label.settings();
  const compat::GeometryType type = labeledTypeOf(settings, mLayer.geometryType);
  const Siting siting = mSitings[label.rule()];
  if (placesFreely(siting) && !label.isSetByHand())
    return;
  const bool isRing = settings.placement == LabelPlacement::AroundPoint && !label.isSetByHand() &&
                      (type != compat::kPointGeometry || !isDefined(settings, Property::OffsetQuad));
  if (!isRing || (mOptions.wantsPlaces && type == compat::kPointGeometry) || siting == Siting::AtCentroid)
    measurement.spots = label.spots();
  if (isRing && siting == Siting::AtCentroid && label.distance() == 0)
    measurement.spots.insert(measurement.spots.begin(), Spot());
  measurement.isAroundPoint = settings.placement != LabelPlacement::OverPoint && !label.isSetByHand();
  measurement.maximumDistance = measurement.isAroundPoint ? label.maximumDistance() : 0;
  measurement.isFlexible = measurement.spots.size() != 1;
  if (!measurement.isFlexible)
    measurement.spot = measurement.spots.front();
  else if (type != compat::kPolygonGeometry)
    measurement.spot = {
        Spot::kAbove,
        {0, label.distance() + (clearsSymbol(settings) ? label.symbolBounds().value_or(Box()).top() : 0)}};
}

Look LabelProbe::lookOf(const TypesetLabel &label, const QgsTextFormat &format) {
  const QFont font = label.font();
  if (!mFonts.contains(font))
    mFonts[font].resolveFont(font);
  Look look = mFonts[font];
  look.pixels = std::max(1, font.pixelSize());
  look.letterSpacing = font.letterSpacingType() == QFont::AbsoluteSpacing ? font.letterSpacing() : 0;
  look.color = format.color();
  look.opacity = format.opacity();
  look.lineHeight = compat::lineHeightOf(format, label.context());
  look.halo = haloOf(format, label.context());
  look.haloColor = format.buffer().color();
  look.haloOpacity = format.buffer().opacity();
  look.alignment =
      QStringList{"Left", "Center", "Right"}.value(int(label.settings().multilineAlign), "Center");
  return look;
}

} // namespace tl
