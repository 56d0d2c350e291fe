#include "processing/film/edits/edits_layer.h"

#include "processing/animation/layer_fields.h"

#include <qgsmemoryproviderutils.h>

#include <QJsonDocument>

namespace tl::editsLayer {
namespace {

constexpr auto kStoredRows = "temporal_labeling/edits";

void fill(QgsVectorLayer &layer, const QVariantList &rows) {
  QgsFeatureList features;
  for (const QVariant &row : rows) {
    QgsFeature feature(layer.fields());
    const QVariantMap cells = row.toMap();
    for (auto cell = cells.begin(); cell != cells.end(); ++cell)
      feature.setAttribute(cell.key(), cell.value());
    features << feature;
  }
  layer.dataProvider()->truncate();
  layer.dataProvider()->addFeatures(features);
}

QVariantMap filledCells(const QgsFields &fields, const QgsAttributes &cells) {
  QVariantMap filled;
  for (int column = 0; column < fields.count(); ++column) {
    if (!cells.value(column).isNull())
      filled[fields.at(column).name()] = cells[column];
  }
  return filled;
}

} // namespace

std::unique_ptr<QgsVectorLayer> create() {
  std::unique_ptr<QgsVectorLayer> layer(
      QgsMemoryProviderUtils::createMemoryLayer(Text::tr("Label edits"), editFields()));
  // Without this, QGIS would warn that its rows are lost with the project.
  layer->setCustomProperty("skipMemoryLayersCheck", 1);
  store(*layer);
  return layer;
}

bool isOne(const QgsMapLayer *layer) {
  return layer && layer->providerType() == "memory" && layer->customProperty(kStoredRows).isValid();
}

void restore(QgsMapLayer *layer) {
  if (auto *table = qobject_cast<QgsVectorLayer *>(layer);
      isOne(table) && table->dataProvider()->featureCount() == 0)
    fill(
        *table,
        QJsonDocument::fromJson(table->customProperty(kStoredRows).toString().toUtf8()).toVariant().toList());
}

QgsFeatureList rowsOf(QgsVectorLayer &layer) {
  QgsVectorDataProvider &provider = *layer.dataProvider();
  const QSignalBlocker unheard(provider);
  const QString filter = provider.subsetString();
  provider.setSubsetString({});
  QgsFeatureList rows;
  QgsFeatureIterator stored = provider.getFeatures(QgsFeatureRequest());
  for (QgsFeature row; stored.nextFeature(row);)
    rows << row;
  provider.setSubsetString(filter);
  return rows;
}

void store(QgsVectorLayer &layer) {
  QVariantList rows;
  for (const QgsFeature &feature : rowsOf(layer))
    rows << filledCells(layer.dataProvider()->fields(), feature.attributes());
  layer.setCustomProperty(kStoredRows,
                          QString::fromUtf8(QJsonDocument::fromVariant(rows).toJson(QJsonDocument::Compact)));
}

void setRows(QgsVectorLayer &layer, const QgsFeatureList &rows) {
  const QgsFeatureList old = rowsOf(layer);
  int same = 0;
  while (same < std::min(old.size(), rows.size()) && old[same].attributes() == rows[same].attributes())
    ++same;
  if (same == old.size() && same == rows.size())
    return;
  QgsFeatureIds removed;
  for (const QgsFeature &row : old.mid(same))
    removed << row.id();
  QgsFeatureList added = rows.mid(same);
  layer.dataProvider()->deleteFeatures(removed);
  layer.dataProvider()->addFeatures(added);
  store(layer);
  emit layer.dataChanged();
}

} // namespace tl::editsLayer
