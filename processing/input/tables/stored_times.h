#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// Reads a file's datetime field past QGIS, which in 3.22 drops the time zone and the milliseconds.
class StoredTimes {
public:
  StoredTimes() = default;
  /// On the thread that owns the layer.
  StoredTimes(const QgsVectorLayer *layer, const QString &field);

  /// Unix seconds by feature id. Empty where the layer is no such file.
  QHash<QgsFeatureId, double> read() const;

private:
  QString mPath;
  QString mLayerName;
  int mLayerIndex = 0;
  QString mField;
};

} // namespace tl
