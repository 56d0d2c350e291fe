#include "processing/output/rows/labeled_layers.h"

#include "processing/input/source/vector_source.h"
#include "processing/qgis/edge/map_edge.h"

#include <qgsvectortilelayer.h>

namespace tl {
namespace {

/// Whether the layer has the label's feature where the label is, as a file that was moved would.
bool hasFeatureOf(const LabelLook &look, const QgsVectorLayer &activities, const QgsVectorLayer &layer) {
  const QgsGeometry shape = MapEdge(layer.crs(), activities.crs(), activities.transformContext())
                                .toMap(layer.getFeature(look.source.feature.value_or(0)).geometry());
  const double tolerance = activities.crs().isGeographic() ? 1e-5 : 1;
  return !shape.isNull() && look.row &&
         shape.boundingBox().buffered(tolerance).intersects(look.row->geometry().boundingBox());
}

/// Returns one look for each layer that the labels name as their source.
std::vector<const LabelLook *> lookOfEachSource(const PlannedLabels &labels) {
  QSet<QStringList> seen;
  std::vector<const LabelLook *> looks;
  for (const PlannedLabel &label : labels) {
    for (const LabelLook &look : label.looks) {
      if (const QStringList source{look.source.layerId, look.source.layerKey, look.source.layer};
          !seen.contains(source)) {
        seen << source;
        looks.push_back(&look);
      }
    }
  }
  return looks;
}

} // namespace

QList<QgsMapLayer *> labeledLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                     const QList<QgsMapLayer *> &among) {
  QList<QgsMapLayer *> sources;
  for (const LabelLook *look : lookOfEachSource(labels)) {
    // Only the layers that are most like it count.
    QMultiMap<int, QgsMapLayer *> likeness;
    for (QgsMapLayer *layer : among) {
      auto *vector = qobject_cast<QgsVectorLayer *>(layer);
      if (vector ? roleOf(vector) != LayerRole::Other : !qobject_cast<QgsVectorTileLayer *>(layer))
        continue;
      const bool hasId = sourceIdOf(*layer) == look->source.layerId;
      const bool hasKey = sourceKeyOf(*layer) == look->source.layerKey;
      const bool hasName = layer->name() == look->source.layer;
      if (hasId || hasKey || (hasName && (!vector || hasFeatureOf(*look, activities, *vector))))
        likeness.insert(4 * int(hasId) + 2 * int(hasKey) + int(hasName), layer);
    }
    if (!likeness.isEmpty())
      sources << likeness.values(likeness.lastKey());
  }
  return sources;
}

} // namespace tl
