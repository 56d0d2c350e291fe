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
  OGRLayerH layer = !file ? nullptr
                    : mLayerName.isEmpty()
                        ? GDALDatasetGetLayer(file.get(), mLayerIndex)
                        : GDALDatasetGetLayerByName(file.get(), mLayerName.toUtf8().constData());
  const int field = layer ? OGR_L_FindFieldIndex(layer, mField.toUtf8().constData(), 1) : -1;
  while (field >= 0) {
    const gdal::ogr_feature_unique_ptr feature(OGR_L_GetNextFeature(layer));
    if (!feature)
      break;
    std::array<int, 5> part{};
    float second = 0;
    int zone = 0; // 100 is UTC, and each step from there a quarter of an hour; 0 and 1 are unknown.
    if (OGR_F_IsFieldSetAndNotNull(feature.get(), field) != 0 &&
        OGR_F_GetFieldAsDateTimeEx(feature.get(), field, part.data(), &part[1], &part[2], &part[3], &part[4],
                                   &second, &zone)) {
      const QDateTime minute(QDate(part[0], part[1], part[2]), QTime(part[3], part[4]), kUtc);
      times.insert(OGR_F_GetFID(feature.get()), double(minute.toSecsSinceEpoch()) +
                                                    std::round(1000.0 * second) / 1000 -
                                                    (zone > 1 ? (zone - 100) * 900 : 0));
    }
  }
  return times;
}

} // namespace tl
