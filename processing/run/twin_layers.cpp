#include "processing/run/twin_layers.h"

#include <qgslayertree.h>
#include <qgsproject.h>

namespace tl {

QVariantList withTwinsApart(QVariantList items, const QgsProject *project, const QStringList &likely) {
  QList<QgsLayerTreeLayer *> nodes =
      project ? project->layerTreeRoot()->findLayers() : QList<QgsLayerTreeLayer *>();
  std::stable_sort(nodes.begin(), nodes.end(), [&](const QgsLayerTreeLayer *a, const QgsLayerTreeLayer *b) {
    return std::pair(likely.contains(a->layerId()), a->isVisible()) >
           std::pair(likely.contains(b->layerId()), b->isVisible());
  });
  for (QVariant &item : items) {
    QStringList twins;
    for (const QgsLayerTreeLayer *node : std::as_const(nodes)) {
      if (item.userType() == QMetaType::QString && node->layer() &&
          node->layer()->source() == item.toString())
        twins << node->layerId();
    }
    if (twins.size() < 2)
      continue;
    const auto unused = std::ranges::find_if(twins, [&](const QString &id) { return !items.contains(id); });
    item = unused == twins.end() ? twins.front() : *unused;
  }
  return items;
}

} // namespace tl
