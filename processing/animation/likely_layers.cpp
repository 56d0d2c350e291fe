#include "processing/animation/likely_layers.h"

#include "processing/animation/layer_fields.h"

#include <qgslayertree.h>

#include <QThread>

namespace tl {
namespace {

/// Returns the user's own vector layers, from the top down. A model may make its steps on a thread that must
/// not look at them, and then there are none.
QList<QgsLayerTreeLayer *> usersVectorLayers() {
  QList<QgsLayerTreeLayer *> found;
  const QgsProject *project = QgsProject::instance();
  if (project->thread() != QThread::currentThread())
    return found;
  for (QgsLayerTreeLayer *node : project->layerTreeRoot()->findLayers()) {
    const auto *layer = qobject_cast<QgsVectorLayer *>(node->layer());
    if (layer && layer->isValid() && layer->isSpatial() && roleOf(layer) == LayerRole::Other)
      found << node;
  }
  return found;
}

} // namespace

QVariant likelyLabeledLayers() {
  QVariantList ids;
  for (const QgsLayerTreeLayer *node : usersVectorLayers()) {
    if (node->isVisible() &&
        (qobject_cast<QgsVectorLayer *>(node->layer())->labelsEnabled() ||
         QgsProject::instance()->readListEntry(kProjectScope, kHiddenKey).contains(node->layerId())))
      ids << node->layerId();
  }
  return ids.isEmpty() ? QVariant() : ids;
}

QVariant likelyRoute() {
  static const QRegularExpression kWay(R"(route|track|trip|trace|ride|walk|hike|flight|path|\.gpx)",
                                       QRegularExpression::CaseInsensitiveOption);
  QVariant best;
  std::tuple<bool, bool, bool, qint64> bestRank;
  for (const QgsLayerTreeLayer *node : usersVectorLayers()) {
    const auto *layer = qobject_cast<QgsVectorLayer *>(node->layer());
    const bool isTrack = layer->fields().lookupField("track_seg_point_id") >= 0;
    if (layer->geometryType() != compat::kLineGeometry && !isTrack)
      continue;
    // A server may take long to count, so its layers are taken to be large.
    const qint64 count =
        layer->providerType() == "ogr" || layer->providerType() == "memory" ? layer->featureCount() : INT_MAX;
    const std::tuple rank(isTrack || layer->name().contains(kWay), node->isVisible(), isTrack, -count);
    if (count != 0 && (best.isNull() || rank > bestRank)) {
      best = layer->id();
      bestRank = rank;
    }
  }
  return best;
}

} // namespace tl
