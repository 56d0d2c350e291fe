#include "processing/video/moving/moving_layers.h"

#include "processing/labels/style/moving_look.h"
#include "processing/labels/style/traveller_style.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/qgis/map_crs.h"
#include "processing/run/own_style.h"

#include <qgsexpressioncontextutils.h>

namespace tl {
namespace {

/// Adds columns to the rows of the tracks, from the features of the layer that they were read from.
void addColumns(const QStringList &columns, const QgsVectorLayer &layer, StoredTracks &stored) {
  QHash<QgsFeatureId, QgsAttributes> values;
  QgsFeatureIterator features =
      layer.getFeatures(QgsFeatureRequest().setSubsetOfAttributes(columns, layer.fields()));
  for (QgsFeature feature; features.nextFeature(feature);) {
    for (const QString &column : columns)
      values[feature.id()] << feature.attribute(layer.fields().lookupField(column));
  }
  stored.columns << columns;
  for (PointTrack &track : stored.tracks) {
    for (PointTrack::Row &row : track.rows)
      row.values << values.value(row.feature, QgsAttributes(int(columns.size())));
  }
}

/// Gives the tracks the look that their layer has now, if the values that this reads can be had.
void takePresentLook(const QgsVectorLayer &layer, const TimedSource &source, MovingLayer &moving) {
  // A file without a style that is given as a background has only a dot in a random colour.
  const bool lacksStyle = !layer.customProperty(kHasOwnStyle, true).toBool() && !layer.project();
  if (lacksStyle || !layer.renderer() || layer.renderer()->type() == "nullSymbol")
    return;
  const QStringList ofPoints = columnsReadBy(*layer.renderer(), layer.fields());
  QStringList missing =
      ofPoints + columnsNamed(moving.tail->usedAttributes(QgsRenderContext()), layer.fields());
  missing.removeDuplicates();
  for (const QString &column : std::as_const(moving.stored.columns))
    missing.removeAll(column);
  if (!missing.isEmpty()) {
    // Another layer of the same table may number its rows differently.
    if (sourceIdOf(layer) != source.id && sourceKeyOf(layer) != source.key)
      return;
    addColumns(missing, layer, moving.stored);
  }
  moving.stored.look = lookOfPoints(layer);
  moving.variables =
      *std::unique_ptr<QgsExpressionContextScope>(QgsExpressionContextUtils::layerScope(&layer));
}

void projectTracks(StoredTracks &stored, const QgsCoordinateReferenceSystem &mapCrs,
                   const QgsCoordinateTransformContext &transforms) {
  const MapProjection projection(stored.mapCrs, mapCrs, transforms);
  for (PointTrack &track : stored.tracks) {
    std::vector<Fix> fixes = track.path.fixes();
    for (Fix &fix : fixes)
      fix.position = projection.toMap(fix.position);
    track.path = Track(std::move(fixes));
  }
  stored.mapCrs = mapCrs;
}

} // namespace

MovingLayers movingLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                            const QList<QgsMapLayer *> &among, const QgsCoordinateReferenceSystem &mapCrs,
                            std::shared_ptr<const QgsLineSymbol> tail) {
  if (!hasStoredTracks(activities))
    return {};
  if (!tail)
    tail = plainTail();
  const std::map<QgsVectorLayer *, TimedSource> atHand = timedLayersOf(activities, labels, among);
  MovingLayers layers;
  for (const TimedSource &source : timedSourcesOf(activities)) {
    std::optional<StoredTracks> stored = unpackedTracks(source.tracks);
    if (!stored)
      continue;
    auto moving = std::make_shared<MovingLayer>(MovingLayer{.stored = std::move(*stored), .tail = tail});
    const auto own = std::ranges::find_if(among, [&](QgsMapLayer *layer) {
      const auto entry = atHand.find(qobject_cast<QgsVectorLayer *>(layer));
      return entry != atHand.end() && entry->second.key == source.key && entry->second.id == source.id &&
             entry->first->geometryType() == compat::kPointGeometry;
    });
    if (own != among.end() && !moving->stored.isFleet)
      takePresentLook(*qobject_cast<QgsVectorLayer *>(*own), source, *moving);
    if (moving->stored.mapCrs != mapCrs)
      projectTracks(moving->stored, mapCrs, activities.transformContext());
    layers.push_back(std::move(moving));
  }
  return layers;
}

} // namespace tl
