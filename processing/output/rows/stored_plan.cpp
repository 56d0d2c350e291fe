#include "processing/output/rows/stored_plan.h"

#include "processing/output/rows/label_columns.h"
#include "processing/output/rows/stored_style.h"
#include "processing/qgis/map_crs.h"

#include <qgsmemoryproviderutils.h>

namespace tl {
namespace {

std::unique_ptr<QgsVectorLayer> layerFromRows(const LayerReference &reference, const Run &run) {
  TableSource source(reference, run);
  const Table table(source, {field::kLabelId, field::kStart, field::kEnd}, LabelColumns::numeric(), {}, &run);
  const LabelColumns columns(table);
  std::unique_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
      source.name(), columns.fields(), table.geometryType(), table.crs()));
  QgsFeatureList rows;
  table.forEachRow([&](const Table::Row &row) {
    rows << columns.featureOf(row, Table::cell(row, table.column(field::kLabelId)),
                              parseFlag(Table::cell(row, table.column(field::kPinned))).value_or(false));
  });
  layer->dataProvider()->addFeatures(rows);
  if (bool loaded = false; QFile::exists(source.styleFile()))
    layer->loadNamedStyle(source.styleFile(), loaded);
  return layer;
}

/// The stored style of such a plan still says how its source layers are drawn.
std::unique_ptr<QgsVectorLayer> layerWithoutRows(const TableSource &source) {
  std::unique_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
      source.name(), showingFields(presenceFields()), compat::WkbType::Point, wgs84()));
  LabelStyle stored = readLabelStyle(nullptr, source.styleFile());
  applyStyle(layer.get(), {.labeling = {},
                           .symbolSources = std::move(stored.symbolSources),
                           .timedSources = std::move(stored.timedSources),
                           .plannedSources = std::move(stored.plannedSources)});
  return layer;
}

} // namespace

std::shared_ptr<const QgsVectorLayer> readLabelsLayer(const LayerReference &reference, const Run &run) {
  const bool isTextFile = !TableSource::textFileIn(reference.value).isEmpty();
  // Some formats keep no columns for a plan that has no rows, and some cannot even be opened then.
  if (const TableSource source(reference, run);
      source.isVoid() && roleOf(source.layer()) == LayerRole::Other) {
    return layerWithoutRows(source);
  }
  std::shared_ptr<const QgsVectorLayer> layer(
      isTextFile ? nullptr : qobject_cast<QgsVectorLayer *>(openLayers(reference, run).value(0)),
      [](auto *) {});
  if (isTextFile || (layer && !layer->isSpatial()))
    layer = layerFromRows(reference, run);
  if (const QStringList missing = layer ? missingLabelFields(layer->fields()) : QStringList();
      !missing.isEmpty() && missing.size() < 4)
    fail(Text::tr("%1: “%2” lacks the column %3. Put it back, or plan the labels again.")
             .arg(reference.parameter, layer->name(), missing.join(", ")));
  if (roleOf(layer.get()) != LayerRole::Activities)
    fail(Text::tr(
             "%1: “%2” lacks the positions, texts or boxes of labels. Choose the labels that “Label a route” "
             "or “Schedule labels” made from map layers.")
             .arg(reference.parameter, layer ? layer->name() : QString()));
  checkStyleColumns(*layer);
  return layer;
}

} // namespace tl
