#include "processing/input/fleet/fleet_layer.h"

#include "processing/input/fleet/fleet_look.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/source/original_layer.h"
#include "processing/qgis/map_crs.h"
#include "processing/run/open_layers.h"

#include <qgsmemoryproviderutils.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {
namespace {

constexpr auto kFleetMark = "temporal_labeling/is_fleet";

/// Returns the recording's own fields, and after them ours. All get a `name`, which is what labels usually
/// show.
QgsFields fieldsOfFixes(const QgsFields &own) {
  QgsFields fields;
  for (const QgsField &field : own)
    fields.append(compat::field(field.name(), QMetaType::Type(field.type())));
  for (const char *name : {"name", kTrackKeyField, kTrackNameField}) {
    if (fields.lookupField(name) < 0)
      fields.append(compat::field(name, QMetaType::QString));
  }
  if (fields.lookupField(kTrackTimeField) < 0)
    fields.append(compat::field(kTrackTimeField, QMetaType::QDateTime));
  return fields;
}

QgsFeatureList fixesAsPoints(const RecordedTracks &recorded, const QgsFields &fields) {
  const int name = fields.lookupField("name");
  const int trackKey = fields.lookupField(kTrackKeyField);
  const int trackName = fields.lookupField(kTrackNameField);
  const int trackTime = fields.lookupField(kTrackTimeField);
  const bool isNameText = int(fields.at(name).type()) == QMetaType::QString;
  QgsFeatureList points;
  for (const RecordedTrack &track : recorded.tracks) {
    for (const auto &[seconds, place, row] : track.fixes) {
      QgsAttributes cells = row.attributes();
      cells.resize(fields.count());
      if (isNameText)
        cells[name] = track.name;
      cells[trackKey] = track.key;
      cells[trackName] = track.name;
      cells[trackTime] = utcOf(std::llround(1000 * seconds));
      QgsFeature point(fields);
      point.setAttributes(cells);
      if (std::isfinite(place.lon + place.lat))
        point.setGeometry(QgsGeometry::fromPointXY({place.lon, place.lat}));
      points << point;
    }
  }
  return points;
}

} // namespace

QgsVectorLayer *fleetLayerOf(const RecordedTracks &recorded, int earlierTracks, const Run &run) {
  const QgsFields fields = fieldsOfFixes(recorded.layer->fields());
  std::unique_ptr<QgsVectorLayer> layer(
      QgsMemoryProviderUtils::createMemoryLayer(recorded.name, fields, compat::WkbType::Point, wgs84()));
  QgsFeatureList points = fixesAsPoints(recorded, fields);
  if (!layer->dataProvider()->addFeatures(points))
    fail(Text::tr("The tracks of “%1” cannot be made into moving points: %2")
             .arg(recorded.name, layer->dataProvider()->lastError()));
  layer->setDisplayExpression(QgsExpression::quotedColumnRef(kTrackNameField));
  auto *times = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  times->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
  times->setStartField(kTrackTimeField);
  times->setIsActive(true);
  styleFleetLayer(*layer, recorded, earlierTracks, run);
  layer->setCustomProperty(kFleetMark, true);
  layer->setCustomProperty(kCopiedFrom, recorded.source);
  layer->setCustomProperty(kKeyOfOriginal, shortHash(recorded.source.toUtf8()));
  layer->setCustomProperty(kIdOfOriginal, projectIdOf(*recorded.layer, run));
  return qobject_cast<QgsVectorLayer *>(run.context().temporaryLayerStore()->addMapLayer(layer.release()));
}

bool isFleetLayer(const QgsMapLayer &layer) {
  return layer.customProperty(kFleetMark).toBool();
}

} // namespace tl
