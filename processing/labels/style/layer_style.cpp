#include "processing/labels/style/layer_style.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/look.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/labels/style/traveller_style.h"
#include "processing/labels/style/turned_labels.h"
#include "processing/labels/typesetting/typesetter.h"

#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayerlabeling.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {
namespace {

QString positionOnTrack(const QgsVectorLayer &layer) {
  int mostPoints = 2;
  QgsFeatureIterator features = layer.getFeatures(QgsFeatureRequest().setNoAttributes());
  QgsFeature feature;
  while (features.nextFeature(feature))
    mostPoints =
        std::max(mostPoints, feature.hasGeometry() ? feature.geometry().constGet()->nCoordinates() : 0);
  return expression::positionOnTrack(mostPoints);
}

void drawMovingDots(QgsVectorLayer &layer, const QString &position) {
  std::unique_ptr<QgsMarkerSymbol> dot(QgsMarkerSymbol::createSimple({{"color", "#d1495b"},
                                                                      {"outline_color", "white"},
                                                                      {"outline_width", "1"},
                                                                      {"outline_width_unit", "Pixel"},
                                                                      {"size_unit", "Pixel"}}));
  dot->setDataDefinedSize(QgsProperty::fromExpression("7 * " + expression::zoom()));
  std::unique_ptr<QgsSymbolLayer> generator(
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", position}, {"SymbolType", "Marker"}}));
  generator->setSubSymbol(dot.release());
  auto symbol = std::make_unique<QgsLineSymbol>(QgsSymbolLayerList{generator.release()});
  symbol->setClipFeaturesToExtent(false);
  auto root = std::make_unique<QgsRuleBasedRenderer::Rule>(nullptr);
  root->appendChild(std::make_unique<QgsRuleBasedRenderer::Rule>(
                        symbol.release(), 0, 0, "\"track_id\" <> '' AND\n" + expression::isShown())
                        .release());
  layer.setRenderer(std::make_unique<QgsRuleBasedRenderer>(root.release()).release());
  // Simplifying would drop the fixes of a track that only changes its speed.
  QgsVectorSimplifyMethod unsimplified;
  unsimplified.setSimplifyHints({});
  layer.setSimplifyMethod(unsimplified);
}

std::unique_ptr<QgsAbstractVectorLayerLabeling> plainLabelingOf(const QgsVectorLayer &layer,
                                                                const QString &position) {
  QgsPalLayerSettings level = settingsFromLookFields(layer);
  showAsPlanned(level, position);
  if (layer.fields().lookupField(field::kOutline) < 0)
    return std::make_unique<QgsVectorLayerSimpleLabeling>(level);
  auto root = std::make_unique<QgsRuleBasedLabeling::Rule>(nullptr);
  const auto addRule = [&](const QString &filter) -> QgsPalLayerSettings & {
    root->appendChild(std::make_unique<QgsRuleBasedLabeling::Rule>(
                          std::make_unique<QgsPalLayerSettings>(level).release(), 0, 0, filter)
                          .release());
    return *root->children().last()->settings();
  };
  const bool hasPaths = layer.fields().lookupField(field::kPath) >= 0;
  addRule(R"(coalesce("outline", '') = '')");
  turnAsPlanned(addRule(hasPaths ? R"("outline" <> '' AND coalesce("path", '') = '')" : R"("outline" <> '')"),
                {});
  // Rows in degrees do not tell the unit of their map, which is nearly always the metre.
  const double unitsPerMetre =
      layer.crs().isGeographic()
          ? 1
          : QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, layer.crs().mapUnits());
  constexpr double kMetresPerInch = 0.0254;
  constexpr double kPixelsPerInch = 96;
  if (hasPaths)
    curveAsPlanned(addRule(R"("path" <> '')"), unitsPerMetre * kMetresPerInch / kPixelsPerInch);
  return std::make_unique<QgsRuleBasedLabeling>(root.release());
}

bool skips(const QgsVectorLayer &layer) {
  return layer.fields().lookupField(field::kSkips) >= 0;
}

/// A layer's `kStyleMark` holds the version of its style. Only the later one has marks in its expressions.
constexpr int kStyleWithoutMarks = 1;
constexpr int kStyleWithMarks = 2;

using Rewrite = const std::function<QString(QString)> &;

/// Rewrites every attribute in a style's XML, and so all of its expressions, wherever they are.
QDomElement rewritten(const QDomElement &style, Rewrite rewrite) {
  forEachElement(style, [&](QDomElement &element) {
    const QDomNamedNodeMap attributes = element.attributes();
    for (int i = 0; i < attributes.size(); ++i)
      attributes.item(i).setNodeValue(rewrite(attributes.item(i).nodeValue()));
    return true;
  });
  return style;
}

QgsAbstractVectorLayerLabeling *rewritten(const QgsAbstractVectorLayerLabeling &labeling, Rewrite rewrite) {
  QDomDocument document;
  return QgsAbstractVectorLayerLabeling::create(
      rewritten(labeling.save(document, QgsReadWriteContext()), rewrite), QgsReadWriteContext());
}

void heedSkips(QgsVectorLayer &layer) {
  QDomDocument document;
  QDomElement renderer =
      rewritten(layer.renderer()->save(document, QgsReadWriteContext()), expression::withSkips);
  layer.setRenderer(QgsFeatureRenderer::load(renderer, QgsReadWriteContext()));
  if (layer.labeling())
    layer.setLabeling(rewritten(*layer.labeling(), expression::withSkips));
}

} // namespace

/// The two expressions give the layer its range in time. As a filter they are loose by a day, since QGIS
/// compares in local time.
void setTemporalRange(QgsVectorLayer &layer) {
  const QString skipped =
      R"( + if("skips" <> '', array_sum(array_foreach(from_json("skips"), %1(@element[2], 0))), 0))";
  const QString clock = "datetime_from_epoch(1000 * (%1(\"epoch_s\" + \"time_rate\" * \"%2\"%4) %3 "
                        "if(@map_start_time IS NULL, 0, 86400)))";
  auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
  temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromExpressions);
  temporal->setStartExpression(
      clock.arg("floor", field::kStart, "-", skips(layer) ? skipped.arg("min") : ""));
  temporal->setEndExpression(clock.arg("ceil", field::kEnd, "+", skips(layer) ? skipped.arg("max") : ""));
  temporal->setIsActive(true);
}

bool applyStyle(QgsMapLayer *layer, const LabelStyle &labels) {
  const LayerRole role = roleOf(layer);
  if (role == LayerRole::Other || !layer->isSpatial())
    return false;
  auto &vector = *qobject_cast<QgsVectorLayer *>(layer);
  if (role == LayerRole::Camera) {
    TravellerStyle().applyTo(vector);
    return true;
  }
  const bool moves = vector.geometryType() == compat::kLineGeometry;
  const QString position = moves ? positionOnTrack(vector) : QString();
  if (moves)
    drawMovingDots(vector, position);
  else
    vector.setRenderer(std::make_unique<QgsNullSymbolRenderer>().release());
  if (labels.labeling) {
    vector.setLabeling(labels.labeling->clone());
  } else if (role == LayerRole::Activities) {
    vector.setLabeling(plainLabelingOf(vector, position).release());
  }
  if (skips(vector))
    heedSkips(vector);
  vector.renderer()->setReferenceScale(labels.referenceScale);
  // A layer of presences draws no labels. It has a labeling only to carry that to the solver.
  vector.setLabelsEnabled(role == LayerRole::Activities);
  if (role == LayerRole::Activities || moves)
    setTemporalRange(vector);
  layer->setCustomProperty(kStyleMark, kStyleWithMarks);
  layer->triggerRepaint();
  return true;
}

bool hasStyle(const QgsMapLayer &layer) {
  return layer.customProperty(kStyleMark).isValid();
}

LabelStyle labelStyleOf(const QgsVectorLayer &layer) {
  if (!layer.labeling())
    return {};
  const bool hasMarks = layer.customProperty(kStyleMark).toInt() != kStyleWithoutMarks;
  return {std::shared_ptr<const QgsAbstractVectorLayerLabeling>(
              hasMarks ? layer.labeling()->clone() : rewritten(*layer.labeling(), expression::withMarks)),
          referenceScaleOf(layer)};
}

LabelStyle readingLooks(const LabelStyle &style, const QSet<QString> &columns) {
  const auto rewrite = [&](const QString &text) { return expression::withLooks(text, columns); };
  return {std::shared_ptr<const QgsAbstractVectorLayerLabeling>(rewritten(*style.labeling, rewrite)),
          style.referenceScale};
}

bool hasSymbols(const QgsVectorLayer &layer) {
  return layer.renderer() && layer.renderer()->type() != "nullSymbol";
}

} // namespace tl
