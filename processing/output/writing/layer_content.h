#pragma once

#include "processing/qgis/qgis_versions.h"

#include <qgsfeaturesink.h>
#include <qgsvectorlayer.h>

namespace tl {

/// This is what is known of an output layer before its rows are.
struct LayerShape {
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  /// This says whether the layer needs its style where the plugin is not installed. Other layers get none
  /// stored, since a style table makes QGIS ask which layer of the file to open.
  bool storesStyle = false;
};

/// This is what an output layer holds, whatever its format.
struct LayerContent {
  using AddRow = std::function<void(QVector<QVariant>, const QgsGeometry &)>;

  QgsFields fields;
  /// This function passes each row to its argument. It may be called more than once.
  std::function<void(const AddRow &)> fill;
  LayerShape shape = {};
  QgsCoordinateReferenceSystem crs = QgsCoordinateReferenceSystem();
  /// This function styles a layer that holds the rows. It may be empty.
  std::function<void(QgsVectorLayer &)> style = {};
};

} // namespace tl
