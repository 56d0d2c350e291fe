#include "processing/output/rows/labeled_layers.h"

#include "processing/input/source/vector_source.h"
#include "processing/qgis/edge/map_edge.h"

#include <qgsvectortilelayer.h>

namespace tl {
namespace {

/// Whether the layer has the label's feature where the label is, as a file that was moved would.
bool hasFeatureOf(const PlannedLabel &label, const QgsVectorLayer &activities, const QgsVectorLayer &layer) {
  const QgsGeometry shape = MapEdge(layer.crs(), activities.crs(), activities.transformContext())
                                .toMap(layer.getFeature(label.source.feature).geometry());
  const double tolerance = activities.crs().isGeographic() ? 1e-5 : 1;
  return !shape.isNull() &&
         shape.boundingBox().buffered(tolerance).intersects(label.row.geometry().boundingBox());
}

} // namespace

QList<QgsMapLayer *> labeledLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                     const QList<QgsMapLayer *> &among) {
  QSet<QStringList> seen;
  QList<QgsMapLayer *> sources;
  for (const PlannedLabel &label : labels) {
    const QStringList source{label.source.id, label.source.key, label.source.layer};
    if (seen.contains(source))
      continue;
    seen << source;
    // Only the layers that are most like it count.
    QMultiMap<int, QgsMapLayer *> likeness;
    for (QgsMapLayer *layer : among) {
      auto *vector = qobject_cast<QgsVectorLayer *>(layer);
      if (vector ? roleOf(vector) != LayerRole::Other : !qobject_cast<QgsVectorTileLayer *>(layer))
        continue;
      const bool hasId = sourceIdOf(*layer) == source[0];
      const bool hasKey = sourceKeyOf(*layer) == source[1];
      const bool hasName = layer->name() == source[2];
      if (hasId || hasKey || (hasName && (!vector || hasFeatureOf(label, activities, *vector))))
        likeness.insert(4 * int(hasId) + 2 * int(hasKey) + int(hasName), layer);
    }
    if (!likeness.isEmpty())
      sources << likeness.values(likeness.lastKey());
  }
  return sources;
}

} // namespace tl
