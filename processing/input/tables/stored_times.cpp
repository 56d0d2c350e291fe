#include "processing/input/tables/stored_times.h"

#include "processing/animation/clock.h"

#include <qgsogrutils.h>
#include <qgsproviderregistry.h>

namespace tl {

StoredTimes::StoredTimes(const QgsVectorLayer *layer, const QString &field) : mField(field) {
  if (!layer || layer->providerType() != "ogr" || layer->isModified() ||
      layer->fields().lookupField(field) < 0 ||
      int(layer->fields().at(layer->fields().lookupField(field)).type()) != QMetaType::QDateTime)
    return;
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri("ogr", layer->source());
  mPath = parts.value("path").toString();
  mLayerName = parts.value("layerName").toString();
  mLayerIndex = parts.value("layerId").toInt();
}

QHash<QgsFeatureId, double> StoredTimes::read() const {
  QHash<QgsFeatureId, double> times;
  const gdal::dataset_unique_ptr file(
      mPath.isEmpty() ? nullptr
                      : GDALOpenEx(mPath.toUtf8().constData(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  if (!file)
    return times;
  OGRLayerH layer = mLayerName.isEmpty()
                        ? GDALDatasetGetLayer(file.get(), mLayerIndex)
                        : GDALDatasetGetLayerByName(file.get(), mLayerName.toUtf8().constData());
  const int field = layer ? OGR_L_FindFieldIndex(layer, mField.toUtf8().constData(), 1) : -1;
  while (field >= 0) {
    const gdal::ogr_feature_unique_ptr feature(OGR_L_GetNextFeature(layer));
    if (!feature)
      break;
    int year = 0;
    int month = 0;
    int day = 0;
    int hour = 0;
    int minute = 0;
    float second = 0;
    int zone = 0;
    if (OGR_F_IsFieldSetAndNotNull(feature.get(), field) != 0 &&
        OGR_F_GetFieldAsDateTimeEx(feature.get(), field, &year, &month, &day, &hour, &minute, &second,
                                   &zone)) {
      // GDAL's zone 100 is UTC, and each step from there is a quarter of an hour. 0 and 1 are unknown zones.
      const int offsetSeconds = zone > 1 ? (zone - 100) * 900 : 0;
      const QDateTime wholeMinute(QDate(year, month, day), QTime(hour, minute), kUtc);
      times.insert(OGR_F_GetFID(feature.get()), double(wholeMinute.toSecsSinceEpoch()) +
                                                    std::round(1000.0 * second) / 1000 - offsetSeconds);
    }
  }
  return times;
}

} // namespace tl
