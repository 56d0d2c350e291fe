#include "processing/labels/style/traveller_style.h"

#include "processing/animation/layer_fields.h"
#include "processing/labels/style/moving_look.h"
#include "processing/qgis/messages.h"

#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgslinesymbollayer.h>
#include <qgsmarkersymbollayer.h>
#include <qgsrulebasedrenderer.h>

namespace tl {
namespace {

constexpr auto kBlue = "#1a6fd4";
/// No map has this variable, so a rule with it as its filter draws nothing.
constexpr auto kOnlyForTraveller = "@temporal_labeling_traveller";
/// The rule of the stops' symbol has this filter instead, by which it is known whatever its name and
/// position.
constexpr auto kOnlyForStops = "@temporal_labeling_stop";
/// This is the expression of the geometry generator that holds the symbol of the tails.
constexpr auto kOnlyForTails = "@temporal_labeling_tail";
/// A layer's `kStyleMark` is at least this if its style holds the traveller's symbols.
constexpr int kMarkOfTravellers = 3;

QgsSymbolLayer *strokeOf(const QString &color, int pixels) {
  return QgsSimpleLineSymbolLayer::create({{"line_color", color},
                                           {"line_width", pixels},
                                           {"line_width_unit", "Pixel"},
                                           {"capstyle", "round"},
                                           {"joinstyle", "round"}});
}

QgsSymbolLayerList arrowInDisc() {
  const QByteArray svg =
      R"(<svg viewBox="-7 -7 14 14" width="14" height="14"><path d="M0-6.5L5 5L0 2.5L-5 5z" fill="param(fill) white"/></svg>)";
  auto arrow = std::make_unique<QgsSvgMarkerSymbolLayer>("base64:" + QString::fromLatin1(svg.toBase64()), 14);
  arrow->setSizeUnit(compat::kPixels);
  arrow->setFillColor(Qt::white);
  arrow->setLocked(true);
  arrow->setDataDefinedProperty(compat::kSymbolAngle,
                                QgsProperty::fromExpression(QStringLiteral("@") + variable::kHeading));
  return {QgsSimpleMarkerSymbolLayer::create({{"color", kBlue},
                                              {"size", 20},
                                              {"size_unit", "Pixel"},
                                              {"outline_color", "white"},
                                              {"outline_width", 2},
                                              {"outline_width_unit", "Pixel"}}),
          arrow.release()};
}

QgsSymbolLayerList dotInRim() {
  const auto disc = [](const QString &color, int pixels) {
    return QgsSimpleMarkerSymbolLayer::create(
        {{"color", color}, {"size", pixels}, {"size_unit", "Pixel"}, {"outline_style", "no"}});
  };
  QgsSymbolLayerList discs{disc("0,0,0,70", 23), disc("white", 21), disc("#d7263d", 15)};
  // A new colour for the symbol is meant for the dot, and not for its rim or the rim's shade.
  discs[0]->setLocked(true);
  discs[1]->setLocked(true);
  return discs;
}

/// Returns the symbol of the rule for stops, or null if there is none.
const QgsSymbol *symbolOfStopsIn(const QgsFeatureRenderer *renderer) {
  // QGIS gives out a renderer's rules only where they may be changed.
  auto *rules = dynamic_cast<QgsRuleBasedRenderer *>(const_cast<QgsFeatureRenderer *>(renderer));
  for (QgsRuleBasedRenderer::Rule *rule :
       rules ? rules->rootRule()->descendants() : QgsRuleBasedRenderer::RuleList()) {
    if (rule->filterExpression() == kOnlyForStops)
      return rule->symbol();
  }
  return nullptr;
}

/// A layer of points can hold the symbol of a line only in a geometry generator.
QgsRuleBasedRenderer::Rule *ruleHolding(const QgsLineSymbol &line, const char *expression,
                                        const QString &title) {
  QgsSymbolLayer *generator =
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", expression}, {"SymbolType", "Line"}});
  generator->setSubSymbol(line.clone());
  return std::make_unique<QgsRuleBasedRenderer::Rule>(
             std::make_unique<QgsMarkerSymbol>(QgsSymbolLayerList{generator}).release(), 0, 0,
             kOnlyForTraveller, title)
      .release();
}

} // namespace

std::shared_ptr<const QgsLineSymbol> plainTail() {
  // A tail is drawn in pieces, whose ends would overlap if they were round.
  QgsSymbolLayer *stroke = QgsSimpleLineSymbolLayer::create({{"line_color", "gray"},
                                                             {"line_width", 3},
                                                             {"line_width_unit", "Pixel"},
                                                             {"capstyle", "flat"},
                                                             {"joinstyle", "bevel"}});
  constexpr auto kStrokeColor = QgsSymbolLayer::Property(4);
  stroke->setDataDefinedProperty(kStrokeColor,
                                 QgsProperty::fromExpression(QStringLiteral("@") + variable::kTrackColor));
  return std::make_shared<QgsLineSymbol>(QgsSymbolLayerList{stroke});
}

TravellerStyle::TravellerStyle()
    : marker(std::make_shared<QgsMarkerSymbol>(arrowInDisc())),
      stop(std::make_shared<QgsMarkerSymbol>(dotInRim())) {
  QgsSymbolLayer *rim = strokeOf("white", 7);
  rim->setLocked(true);
  trail = std::make_shared<QgsLineSymbol>(QgsSymbolLayerList{rim, strokeOf(kBlue, 4)});
}

TravellerStyle::TravellerStyle(const QgsVectorLayer *camera) : TravellerStyle() {
  // QGIS gives any other layer of points a symbol of its own choice.
  if (!camera || !camera->renderer() || camera->customProperty(kStyleMark).toInt() < kMarkOfTravellers)
    return;
  QgsRenderContext context;
  const QgsSymbol *ofStops = symbolOfStopsIn(camera->renderer());
  bool hasMarker = false;
  for (QgsSymbol *symbol : camera->renderer()->symbols(context)) {
    const auto *points = dynamic_cast<const QgsMarkerSymbol *>(symbol);
    if (!points)
      continue;
    // A line in a geometry generator is the trail or the tail, and the rest of the symbol is the marker.
    const std::shared_ptr<QgsMarkerSymbol> rest(points->clone());
    for (int index = rest->symbolLayerCount() - 1; index >= 0; --index) {
      QgsSymbolLayer *part = rest->symbolLayer(index);
      if (const auto *line = dynamic_cast<const QgsLineSymbol *>(part->subSymbol());
          line && part->layerType() == "GeometryGenerator") {
        const std::shared_ptr<QgsLineSymbol> own(line->clone());
        own->setOpacity(own->opacity() * rest->opacity());
        const bool isTail = part->properties().value("geometryModifier").toString() == kOnlyForTails;
        (isTail ? tail : trail) = own;
        rest->deleteSymbolLayer(index);
      }
    }
    if (rest->symbolLayerCount() == 0)
      continue;
    if (symbol == ofStops)
      stop = rest;
    else if (!std::exchange(hasMarker, true))
      marker = rest;
  }
}

void TravellerStyle::applyTo(QgsVectorLayer &camera) const {
  auto root = std::make_unique<QgsRuleBasedRenderer::Rule>(nullptr);
  root->appendChild(std::make_unique<QgsRuleBasedRenderer::Rule>(marker->clone(), 0, 0, kOnlyForTraveller,
                                                                 Text::tr("Marker"))
                        .release());
  root->appendChild(ruleHolding(*trail, kOnlyForTraveller, Text::tr("Trail")));
  if (tail)
    root->appendChild(ruleHolding(*tail, kOnlyForTails, Text::tr("Tail")));
  if (camera.fields().lookupField(field::kStopNumber) >= 0)
    root->appendChild(
        std::make_unique<QgsRuleBasedRenderer::Rule>(stop->clone(), 0, 0, kOnlyForStops, Text::tr("Stop"))
            .release());
  camera.setRenderer(std::make_unique<QgsRuleBasedRenderer>(root.release()).release());
  camera.setCustomProperty(kStyleMark, kMarkOfTravellers);
  camera.triggerRepaint();
}

} // namespace tl
