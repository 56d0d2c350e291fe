#include "processing/basics/source_layers.h"

#include "processing/basics/animation.h"
#include "processing/basics/map_crs.h"

namespace tl {
namespace {

/// Whether the layer has the row's feature where the row is, as a file that was moved would.
bool hasFeatureOf(const QgsFeature &row, const QgsVectorLayer &activities, const QgsVectorLayer &layer) {
  const QgsGeometry shape =
      MapProjection(layer.crs(), activities.crs(), activities.transformContext())
          .toMap(layer.getFeature(row.attribute(field::kSourceFeature).toLongLong()).geometry());
  const double tolerance = activities.crs().isGeographic() ? 1e-5 : 1;
  return !shape.isNull() && shape.boundingBox().buffered(tolerance).intersects(row.geometry().boundingBox());
}

} // namespace

QString sourceKeyOf(const QgsMapLayer &layer) {
  return shortHash(layer.publicSource().toUtf8());
}

QString sourceIdOf(const QgsMapLayer &layer) {
  return shortHash(layer.id().toUtf8());
}

QList<QgsVectorLayer *> sourceLayersOf(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &among) {
  QSet<QStringList> seen;
  QList<QgsVectorLayer *> sources;
  for (const QgsFeature &row : featuresOf(&activities)) {
    const QStringList source{row.attribute(field::kSourceId).toString(),
                             row.attribute(field::kSourceKey).toString(),
                             row.attribute(field::kSourceLayer).toString()};
    if (seen.contains(source))
      continue;
    seen << source;
    // Only the layers that are most like it count.
    QMultiMap<int, QgsVectorLayer *> likeness;
    for (QgsMapLayer *layer : among) {
      auto *vector = qobject_cast<QgsVectorLayer *>(layer);
      if (!vector || roleOf(vector) != LayerRole::Other)
        continue;
      const bool hasId = sourceIdOf(*layer) == source[0];
      const bool hasKey = sourceKeyOf(*layer) == source[1];
      const bool hasName = layer->name() == source[2];
      if (hasId || hasKey || (hasName && hasFeatureOf(row, activities, *vector)))
        likeness.insert(4 * int(hasId) + 2 * int(hasKey) + int(hasName), vector);
    }
    if (!likeness.isEmpty())
      sources << likeness.values(likeness.lastKey());
  }
  return sources;
}

} // namespace tl
