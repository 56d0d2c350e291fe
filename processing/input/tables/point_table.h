#pragma once

#include "processing/run/open_layers.h"

#include <qgsreferencedgeometry.h>

/// Tables with columns of coordinates, as layers of points. All of this is for the thread that owns the
/// layers.
namespace tl {

/// Returns null if `item` of the reference is no table but a layer with geometry, or nothing at all. `layer`
/// is what QGIS made of it. The result has only the rows that count, and lasts as long as the run.
QgsVectorLayer *pointsOfTable(const LayerReference &reference, const QVariant &item, QgsMapLayer *layer,
                              const Run &run);

/// Whether a value is the path of a CSV file, with a filter or without.
bool isTextTable(const QVariant &item);
/// Returns the extent of the points of a table or of all folders of a KML file, and nothing for any other
/// value.
std::optional<QgsReferencedRectangle> extentOfTable(const LayerReference &reference, const Run &run);

/// Opens the layers of a reference, with points for each table, and a layer for each kind of geometry.
std::vector<ChosenLayer> openFeatureLayers(const LayerReference &reference, MixedShapeUse use,
                                           const Run &run);

} // namespace tl
