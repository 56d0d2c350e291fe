#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// Reads a file's datetime field straight through GDAL, since QGIS 3.22 drops the time zone and the
/// milliseconds.
class StoredTimes {
public:
  StoredTimes() = default;
  /// Call this on the thread that owns the layer.
  StoredTimes(const QgsVectorLayer *layer, const QString &field);

  /// Returns Unix seconds by feature id. The result is empty unless the layer is an unedited file with such a
  /// field.
  QHash<QgsFeatureId, double> read() const;

private:
  QString mPath;
  QString mLayerName;
  int mLayerIndex = 0;
  QString mField;
};

} // namespace tl
