#include "processing/output/rows/labeled_layers.h"

#include "processing/input/source/tile_source.h"
#include "processing/input/source/vector_source.h"
#include "processing/labels/style/layer_style.h"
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

QList<QgsMapLayer *> sourcesOf(const std::vector<const LabelLook *> &looks, const QgsVectorLayer &activities,
                               const QList<QgsMapLayer *> &among) {
  QList<QgsMapLayer *> sources;
  for (const LabelLook *look : looks) {
    // Only the layers that are most like it count.
    QMultiMap<int, QgsMapLayer *> likeness;
    for (QgsMapLayer *layer : among) {
      auto *vector = qobject_cast<QgsVectorLayer *>(layer);
      const auto *tiles = qobject_cast<QgsVectorTileLayer *>(layer);
      if (vector ? roleOf(vector) != LayerRole::Other : !tiles)
        continue;
      const bool hasId = sourceIdOf(*layer) == look->source.layerId;
      const bool hasKey = sourceKeyOf(*layer) == look->source.layerKey ||
                          (tiles && tilesKeyOf(*tiles) == look->source.layerKey);
      const bool hasName = layer->name() == look->source.layer;
      if (hasId || hasKey || (hasName && (!vector || hasFeatureOf(*look, activities, *vector))))
        likeness.insert(4 * int(hasId) + 2 * int(hasKey) + int(hasName), layer);
    }
    if (!likeness.isEmpty())
      sources << likeness.values(likeness.lastKey());
  }
  return sources;
}

/// Returns the layers that a property of the style names. `shown` has a look of each layer that has labels.
QList<QgsMapLayer *> layersKnownAs(const LabelSource &source, const std::vector<const LabelLook *> &shown,
                                   const QgsVectorLayer &activities, const QList<QgsMapLayer *> &among) {
  // A layer none of whose labels is shown has no row to know it by.
  LabelLook unshown;
  unshown.source = source;
  const auto own = std::ranges::find_if(shown, [&](const LabelLook *look) {
    return look->source.layerKey == source.layerKey && look->source.layerId == source.layerId;
  });
  return sourcesOf({own == shown.end() ? &unshown : *own}, activities, among);
}

/// Returns the label source of a `SymbolSource` or a `TimedSource`.
LabelSource labelSourceOf(const auto &source) {
  return {.layer = source.name, .layerKey = source.key, .layerId = source.id, .feature = {}, .track = {}};
}

} // namespace

QList<QgsMapLayer *> labeledLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                     const QList<QgsMapLayer *> &among) {
  const std::vector<const LabelLook *> shown = lookOfEachSource(labels);
  QList<QgsMapLayer *> sources = sourcesOf(shown, activities, among);
  const auto add = [&](QgsMapLayer *layer) {
    if (!sources.contains(layer))
      sources << layer;
  };
  for (const SymbolSource &source : plannedSourcesOf(activities))
    std::ranges::for_each(layersKnownAs(labelSourceOf(source), shown, activities, among), add);
  std::ranges::for_each(layersWithCarriedSymbols(activities, labels, among), add);
  for (const auto &[layer, source] : timedLayersOf(activities, labels, among))
    add(layer);
  return sources;
}

QList<QgsMapLayer *> layersWithCarriedSymbols(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                              const QList<QgsMapLayer *> &among) {
  const std::vector<SymbolSource> sources = symbolSourcesOf(activities);
  if (sources.empty())
    return {};
  const std::vector<const LabelLook *> shown = lookOfEachSource(labels);
  QList<QgsMapLayer *> layers;
  for (const SymbolSource &source : sources) {
    // One file may give a layer of points and another of lines, which keeps its symbols. A basemap
    // counts for the icons of its labels.
    std::ranges::copy_if(layersKnownAs(labelSourceOf(source), shown, activities, among),
                         std::back_inserter(layers), [](QgsMapLayer *layer) {
                           const auto *vector = qobject_cast<QgsVectorLayer *>(layer);
                           return !vector || vector->geometryType() == compat::kPointGeometry;
                         });
  }
  return layers;
}

std::map<QgsVectorLayer *, TimedSource> timedLayersOf(const QgsVectorLayer &activities,
                                                      const PlannedLabels &labels,
                                                      const QList<QgsMapLayer *> &among) {
  const std::vector<TimedSource> sources = timedSourcesOf(activities);
  if (sources.empty())
    return {};
  const std::vector<const LabelLook *> shown = lookOfEachSource(labels);
  std::map<QgsVectorLayer *, TimedSource> timed;
  for (const TimedSource &source : sources) {
    const QList<QgsMapLayer *> known = layersKnownAs(labelSourceOf(source), shown, activities, among);
    for (QgsMapLayer *layer : known.isEmpty() ? among : known) {
      auto *vector = qobject_cast<QgsVectorLayer *>(layer);
      if (!vector || !vector->isValid() || !vector->isSpatial() || !vector->crs().isValid())
        continue;
      // A table that was planned from its path may be drawn from a layer that numbers its rows differently.
      // Such a layer is known by its name and its time fields.
      const bool isNamesake =
          vector->name() == source.name && source.usesTimeFields() && source.fits(vector->fields());
      if (!known.isEmpty() || isNamesake)
        timed.emplace(vector, source);
    }
  }
  return timed;
}

} // namespace tl
