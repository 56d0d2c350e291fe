#include "processing/labels/style/layer_style.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/look.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/labels/style/symbol_rules.h"
#include "processing/labels/style/traveller_style.h"
#include "processing/labels/style/turned_labels.h"
#include "processing/labels/typesetting/typesetter.h"

#include <qgsnullsymbolrenderer.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayerlabeling.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QJsonDocument>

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

std::unique_ptr<QgsFeatureRenderer> rendererFor(const LabelStyle &labels, LayerRole role,
                                                const QString &position) {
  if (labels.renderer) {
    std::unique_ptr<QgsFeatureRenderer> renderer(labels.renderer->clone());
    // A layer of presences has the symbols only to carry them to the solver.
    for (SymbolRule *group : symbolGroupsOf(renderer.get()))
      group->setActive(role == LayerRole::Activities);
    return renderer;
  }
  if (position.isEmpty())
    return std::make_unique<QgsNullSymbolRenderer>();
  auto root = std::make_unique<SymbolRule>(nullptr);
  root->appendChild(movingDotsRule(position).release());
  if (role == LayerRole::Activities)
    root->appendChild(ruleForLabelsAlone(/*rowsArePoints=*/false).release());
  return std::make_unique<QgsRuleBasedRenderer>(root.release());
}

/// This custom property lists the layers that were labeled.
constexpr auto kPlannedSourcesMark = "temporal_labeling/labels_of";

void storeSources(const std::vector<SymbolSource> &sources, const char *mark, QgsVectorLayer &layer) {
  QVariantList list;
  for (const SymbolSource &source : sources)
    list << QVariantMap{
        {field::kSourceLayer, source.name}, {field::kSourceKey, source.key}, {field::kSourceId, source.id}};
  if (list.isEmpty())
    layer.removeCustomProperty(mark);
  else
    layer.setCustomProperty(mark, StoredValue(list).text());
}

std::vector<SymbolSource> storedSources(const QgsVectorLayer &layer, const char *mark) {
  std::vector<SymbolSource> sources;
  const QByteArray json = layer.customProperty(mark).toString().toUtf8();
  for (const QVariant &item : QJsonDocument::fromJson(json).toVariant().toList()) {
    const QVariantMap source = item.toMap();
    sources.push_back({.name = source[field::kSourceLayer].toString(),
                       .key = source[field::kSourceKey].toString(),
                       .id = source[field::kSourceId].toString()});
  }
  return sources;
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

QgsFeatureRenderer *rewritten(const QgsFeatureRenderer &renderer, Rewrite rewrite) {
  const QDomDocument document = xmlOf(renderer);
  QDomElement xml = rewritten(document.documentElement(), rewrite);
  return QgsFeatureRenderer::load(xml, QgsReadWriteContext());
}

void heedSkips(QgsVectorLayer &layer) {
  layer.setRenderer(rewritten(*layer.renderer(), expression::withSkips));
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
  vector.setRenderer(rendererFor(labels, role, position).release());
  storeSources(labels.symbolSources, kSymbolSourcesMark, vector);
  storeSources(labels.plannedSources, kPlannedSourcesMark, vector);
  storeTimedSources(labels.timedSources, vector);
  if (moves) {
    // Simplifying would drop the fixes of a track that only changes its speed.
    QgsVectorSimplifyMethod unsimplified;
    unsimplified.setSimplifyHints({});
    vector.setSimplifyMethod(unsimplified);
  }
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
  LabelStyle style;
  style.symbolSources = symbolSourcesOf(layer);
  style.timedSources = timedSourcesOf(layer);
  style.plannedSources = plannedSourcesOf(layer);
  if ((!style.symbolSources.empty() || hasStoredTracks(layer)) && layer.renderer())
    style.renderer.reset(layer.renderer()->clone());
  if (!layer.labeling())
    return style;
  const bool hasMarks = layer.customProperty(kStyleMark).toInt() != kStyleWithoutMarks;
  style.labeling.reset(hasMarks ? layer.labeling()->clone()
                                : rewritten(*layer.labeling(), expression::withMarks));
  style.referenceScale = referenceScaleOf(layer);
  return style;
}

std::vector<SymbolSource> symbolSourcesOf(const QgsVectorLayer &layer) {
  return storedSources(layer, kSymbolSourcesMark);
}

std::vector<SymbolSource> plannedSourcesOf(const QgsVectorLayer &layer) {
  return storedSources(layer, kPlannedSourcesMark);
}

LabelStyle readingLooks(const LabelStyle &style, const QSet<QString> &columns) {
  const auto rewrite = [&](const QString &text) { return expression::withLooks(text, columns); };
  LabelStyle reading = style;
  reading.labeling.reset(rewritten(*style.labeling, rewrite));
  if (style.renderer)
    reading.renderer.reset(rewritten(*style.renderer, rewrite));
  return reading;
}

bool hasSymbols(const QgsVectorLayer &layer) {
  // QGIS gives out a renderer's rules only where they may be changed.
  auto *renderer = const_cast<QgsFeatureRenderer *>(layer.renderer());
  if (auto *rules = dynamic_cast<QgsRuleBasedRenderer *>(renderer)) {
    const QList<SymbolRule *> groups = symbolGroupsOf(rules);
    return std::ranges::any_of(rules->rootRule()->children(), [&](SymbolRule *rule) {
      return !groups.contains(rule) &&
             !(hasStoredTracks(layer) && rule->filterExpression().contains(variable::kMovedElsewhere));
    });
  }
  return renderer && renderer->type() != "nullSymbol";
}

} // namespace tl
