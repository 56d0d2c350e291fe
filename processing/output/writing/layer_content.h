#pragma once

#include "processing/qgis/qgis_versions.h"

#include <qgsfeaturesink.h>
#include <qgsvectorlayer.h>

namespace tl {

/// What is known of an output layer before its rows are.
struct LayerShape {
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  /// Whether the layer needs its style where the plugin is not. Others get none stored, since a style table
  /// makes a file ask which layer to open.
  bool storesStyle = false;
};

/// An output layer, in whatever format.
struct LayerContent {
  using AddRow = std::function<void(QVector<QVariant>, const QgsGeometry &)>;

  QgsFields fields;
  /// May be called more than once.
  std::function<void(const AddRow &)> fill;
  LayerShape shape = {};
  QgsCoordinateReferenceSystem crs = QgsCoordinateReferenceSystem();
  /// Styles a layer that holds the rows. May be empty.
  std::function<void(QgsVectorLayer &)> style = {};
};

} // namespace tl
