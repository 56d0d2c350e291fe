#include "processing/labels/measure/symbol_meter.h"

#include "processing/labels/style/properties.h"
#include "processing/labels/typesetting/markers.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgspainteffect.h>
#include <qgspainteffectregistry.h>

namespace tl {
namespace {

constexpr int kMostCachedInks = 20'000;
/// A text keeps its padding from its own symbol, but no more than this many pixels, or it would look lost.
constexpr double kMostPaddingFromOwnSymbol = 2;

/// Returns whether a symbol has a part that needs the source's geometry, its fields or other layers.
bool needsItsLayer(QgsSymbol &symbol) {
  for (int index = 0; index < symbol.symbolLayerCount(); ++index) {
    const QgsSymbolLayer &part = *symbol.symbolLayer(index);
    if (part.enabled() &&
        QStringList{"GeometryGenerator", "VectorField", "MaskMarker"}.contains(part.layerType()))
      return true;
  }
  return false;
}

/// Returns whether a rule takes labels away from their points, so that a row cannot tell where those are.
bool losesPoints(const QgsPalLayerSettings &settings, bool followsTracks) {
  using Property = QgsPalLayerSettings::Property;
  const bool calloutEndsElsewhere =
      settings.callout() &&
      settings.callout()->dataDefinedProperties().isActive(int(QgsCallout::Property::DestinationX));
  return settings.geometryGeneratorEnabled ||
         (isDefined(settings, Property::PositionX) && (followsTracks || calloutEndsElsewhere));
}

QString reasonOfRenderer(const QgsVectorLayer &layer, bool sharesReferenceScale) {
  const QgsFeatureRenderer &renderer = *layer.renderer();
  if (!QStringList{"singleSymbol", "categorizedSymbol", "graduatedSymbol", "RuleRenderer", "embeddedSymbol"}
           .contains(renderer.type()))
    return Text::tr("its renderer does not draw one symbol for each point");
  QgsRenderContext context;
  if (std::ranges::any_of(renderer.symbols(context),
                          [](QgsSymbol *symbol) { return symbol && needsItsLayer(*symbol); }))
    return Text::tr("a symbol has a geometry generator, a vector field or a mask");
  if (layer.diagramsEnabled())
    return Text::tr("it has diagrams");
  if (referenceScaleOf(layer) > 0 && !sharesReferenceScale)
    return Text::tr("its reference scale is not that of the other labeled layers");
  return {};
}

Box inkAt(const Measurement &label, Spot spot) {
  return label.ink.moved(spot.offset + Rotation::ofDegrees(label.angle).apply(spot.toCentre(label.size)));
}

/// Returns the one of a feature's labels that its symbol comes and goes with. If several took room for the
/// symbol, they would shut each other out. A label that is fixed on the symbol, such as a number in a disc,
/// is chosen first, and else the one with the highest priority.
Measurement &bearerAmong(std::vector<Measurement> &labels, const std::optional<SymbolInk> &ink) {
  return *std::ranges::max_element(labels, {}, [&](const Measurement &label) {
    const bool liesOnSymbol =
        ink && !label.isAroundPoint && !label.setByHand && inkAt(label, label.spot).overlaps(ink->bounds);
    return std::pair(liesOnSymbol, label.priority);
  });
}

} // namespace

bool drawsPoints(const QgsVectorLayer &layer) {
  return layer.geometryType() == compat::kPointGeometry && layer.renderer() &&
         layer.renderer()->type() != "nullSymbol";
}

QString whySymbolsStay(const QgsVectorLayer &layer, const RuleTree &rules, bool followsTracks,
                       bool sharesReferenceScale) {
  QString reason = reasonOfRenderer(layer, sharesReferenceScale);
  for (int rule = 0; rule < rules.size() && reason.isEmpty(); ++rule) {
    if (rules.rule(rule).active() && losesPoints(rules.settings(rule), followsTracks))
      reason = Text::tr("its label settings take the labels away from their points");
  }
  if (reason.isEmpty())
    return {};
  return Text::tr(
             "The symbols of layer “%1” cannot come and go with its labels, as %2. They are drawn as the "
             "layer draws them.")
      .arg(layer.name(), reason);
}

QStringList lostEffectsOf(const QgsVectorLayer &layer) {
  QgsPaintEffect *effect = layer.renderer()->paintEffect();
  const bool hasEffect = effect && effect->enabled() && !QgsPaintEffectRegistry::isDefaultStack(effect);
  if (!hasEffect && layer.blendMode() == QPainter::CompositionMode_SourceOver &&
      layer.featureBlendMode() == QPainter::CompositionMode_SourceOver)
    return {};
  return {
      Text::tr("The symbols of layer “%1” come and go with its labels, but without the blend modes and draw "
               "effects of the whole layer. The draw effects of a symbol itself are kept.")
          .arg(layer.name())};
}

SymbolMeter::SymbolMeter(const QgsVectorLayer &layer, const VectorSource &source, double padding)
    : mCarried(std::make_shared<CarriedSymbols>(
          layer, SymbolSource{.name = source.name(), .key = source.key(), .id = source.id()})),
      mPadding(padding) {
  QString attribute;
  if (const auto *categories = dynamic_cast<const QgsCategorizedSymbolRenderer *>(layer.renderer()))
    attribute = categories->classAttribute();
  if (const auto *ranges = dynamic_cast<const QgsGraduatedSymbolRenderer *>(layer.renderer()))
    attribute = ranges->classAttribute();
  // The XML has the name of a field without quotes, which need not be an expression.
  if (layer.fields().lookupField(attribute) >= 0)
    mChoosers << QgsExpression::quotedColumnRef(attribute);
  if (layer.renderer()->usesEmbeddedSymbols())
    mChoosers << "$id";
}

void SymbolMeter::start(const Camera &camera, const ViewDependence &dependence) {
  mMapTurns = rangeOf(camera, camera.period(), &View::rotation) != std::pair(0.0, 0.0);
  mAsksForFrame = dependence.asksScale() || dependence.asksTime();
  mInks.clear();
}

std::optional<SymbolInk> SymbolMeter::inkOf(const std::vector<CarriedSymbols::Symbol *> &symbols,
                                            const QgsFeature &feature, QgsRenderContext &context) const {
  QList<QgsMarkerSymbol *> markers;
  bool turns = false;
  for (const CarriedSymbols::Symbol *symbol : symbols) {
    markers << symbol->marker.get();
    turns = turns || (mMapTurns && turnsWithMap(*symbol->marker));
  }
  // The ink is found to a quarter of a pixel.
  constexpr double kFineness = 4;
  const Sprite sprite = spriteOf(markers, feature, context, kFineness, /*leastScale=*/0);
  if (sprite.image.isNull())
    return std::nullopt;
  const double rim = sprite.area.width() / sprite.image.width();
  const Box bounds = Box{.left = sprite.area.left(),
                         .bottom = -sprite.area.bottom(),
                         .width = sprite.area.width(),
                         .height = sprite.area.height()}
                         .grown(-rim);
  const double radius = std::min(bounds.width, bounds.height) / 2;
  if (turns)
    return SymbolInk{
        .bounds = Box().grown(bounds.reach()), .centre = {}, .radius = radius - bounds.centre().length()};
  return SymbolInk{.bounds = bounds, .centre = bounds.centre(), .radius = radius};
}

void SymbolMeter::addTo(std::vector<Measurement> &labels, const QgsFeature &feature, Time time,
                        QgsFeatureRenderer &renderer, QgsRenderContext &context) {
  if (labels.empty())
    return;
  const QgsSymbolList ofRenderer = renderer.symbols(context);
  std::vector<CarriedSymbols::Symbol *> symbols;
  for (const QgsSymbol *drawn : symbolsDrawnBy(renderer, feature, context)) {
    if (CarriedSymbols::Symbol *symbol = mCarried->use(*drawn, ofRenderer))
      symbols.push_back(symbol);
  }
  const std::vector<StoredValue> values = mCarried->evaluate(symbols, context.expressionContext());
  QString key = QString::number(context.mapToPixel().mapUnitsPerPixel(), 'g', 12);
  for (const StoredValue &value : values)
    key += '\n' + value.text();
  if (mAsksForFrame)
    key += '\n' + QString::number(time);
  if (mInks.size() > kMostCachedInks)
    mInks.clear();
  if (!mInks.contains(key))
    mInks[key] = inkOf(symbols, feature, context);
  const std::optional<SymbolInk> ink = mInks[key];

  Measurement &bearer = bearerAmong(labels, ink);
  bearer.symbol = ink;
  bearer.isOnlyLabel = labels.size() == 1;
  for (Measurement &label : labels) {
    const bool isBearer = &label == &bearer;
    std::ranges::copy(isBearer ? values : mCarried->evaluate({}, context.expressionContext()),
                      std::back_inserter(label.values));
    if (!ink || !label.isAroundPoint)
      continue;
    const Box taken = ink->bounds.grown(isBearer ? std::min(mPadding, kMostPaddingFromOwnSymbol) : mPadding);
    label.spot = steppedOff(taken, inkAt(label, label.spot), label.spot);
    for (Spot &spot : label.spots)
      spot = steppedOff(taken, inkAt(label, spot), spot);
  }
}

} // namespace tl
