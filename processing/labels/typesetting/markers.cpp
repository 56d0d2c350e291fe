#include "processing/labels/typesetting/markers.h"

#include <QPainter>
#include <QScopeGuard>

namespace tl {
namespace {

/// An inactive rule is one that matches a feature and draws nothing. It keeps the feature from ELSE.
enum class RuleOutcome { Filtered, Inactive, Drawn };

/// This follows QGIS's rendering. A rule's own list of symbols for a feature does not: it has those of ELSE
/// even where another rule matches.
RuleOutcome collectSymbols(QgsRuleBasedRenderer::Rule &rule, bool isParentOn, const QgsFeature &feature,
                           QgsRenderContext &context, QgsSymbolList &symbols) {
  if (!rule.isFilterOK(feature, &context))
    return RuleOutcome::Filtered;
  const bool isOn = isParentOn && rule.active() && rule.isScaleOK(context.rendererScale());
  const auto before = symbols.size();
  if (isOn && rule.symbol())
    symbols << rule.symbol();
  bool hasMatch = false;
  const auto collectChildren = [&](bool areElse) {
    for (QgsRuleBasedRenderer::Rule *child : rule.children()) {
      if (child->isElse() == areElse)
        hasMatch |= collectSymbols(*child, isOn, feature, context, symbols) != RuleOutcome::Filtered;
    }
  };
  collectChildren(/*areElse=*/false);
  if (!hasMatch)
    collectChildren(/*areElse=*/true);
  if (symbols.size() > before)
    return RuleOutcome::Drawn;
  return !rule.active() || rule.symbol() || hasMatch ? RuleOutcome::Inactive : RuleOutcome::Filtered;
}

} // namespace

QgsSymbolList symbolsDrawnBy(QgsRuleBasedRenderer::Rule &rule, const QgsFeature &feature,
                             QgsRenderContext &context) {
  QgsSymbolList symbols;
  collectSymbols(rule, /*isParentOn=*/true, feature, context, symbols);
  return symbols;
}

QgsSymbolList symbolsDrawnBy(QgsFeatureRenderer &renderer, const QgsFeature &feature,
                             QgsRenderContext &context) {
  if (auto *rules = dynamic_cast<QgsRuleBasedRenderer *>(&renderer))
    return symbolsDrawnBy(*rules->rootRule(), feature, context);
  return renderer.originalSymbolsForFeature(feature, context);
}

bool turnsWithMap(const QgsMarkerSymbol &marker) {
  for (int index = 0; index < marker.symbolLayerCount(); ++index) {
    if (marker.symbolLayer(index)->dataDefinedProperties().isActive(int(compat::kSymbolAngle)))
      return true;
  }
  return false;
}

Sprite spriteOf(const QList<QgsMarkerSymbol *> &markers, const QgsFeature &feature, QgsRenderContext &context,
                double scale, double leastScale) {
  const compat::PreferringVectors shapes(context);
  QPainter *const idlePainter = context.painter();
  context.expressionContext().setFeature(feature);
  QRectF bounds;
  for (QgsMarkerSymbol *marker : markers) {
    marker->startRender(context, feature.fields());
    bounds |= marker->bounds({}, context, feature);
  }
  const auto stop = qScopeGuard([&] {
    context.setPainter(idlePainter);
    for (QgsMarkerSymbol *marker : markers)
      marker->stopRender(context);
  });
  const double side = std::max(bounds.width(), bounds.height());
  if (markers.isEmpty() || !std::isfinite(side))
    return {};
  // A marker gets the full scale as long as it is no more than this many pixels of the image wide.
  constexpr double kWidestFineImage = 256;
  if (side * scale > kWidestFineImage)
    scale = std::max(leastScale, kWidestFineImage / side);
  const auto draw = [&](QPainter &painter) {
    context.setPainter(&painter);
    context.setPainterFlagsUsingContext();
    for (QgsMarkerSymbol *marker : markers)
      marker->renderPoint({}, &feature, context);
    context.setPainter(idlePainter);
  };
  // QGIS's bounds leave out the tips of corners, the overhang of letters, and effects such as a shadow.
  constexpr double kLeastMargin = 6;
  const Box core{
      .left = bounds.left(), .bottom = -bounds.bottom(), .width = bounds.width(), .height = bounds.height()};
  return spriteAround(core, core.centre(), kLeastMargin + side / 8, scale, draw);
}

} // namespace tl
