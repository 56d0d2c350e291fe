#pragma once

#include "processing/run/open_layers.h"

#include <qgsreferencedgeometry.h>

/// These functions turn tables with columns of coordinates into layers of points. Call them on the thread
/// that owns the layers.
namespace tl {

/// Returns a layer of points for one `item` of the reference, of which QGIS has made `layer`. It has only the
/// rows that are selected and pass the filter, and lasts as long as the run. The result is null if the item
/// is a layer with geometry, or nothing at all.
QgsVectorLayer *pointsOfTable(const LayerReference &reference, const QVariant &item, QgsMapLayer *layer,
                              const Run &run);

/// Returns a substitute that gives the points of each table of a reference. A table without positions stays
/// as it is, with a warning that says why it is not drawn.
LayerSubstitute pointsToDraw(const LayerReference &reference, const Run &run);

/// Returns whether a value is the path of a CSV file, with a filter or without.
bool isTextTable(const QVariant &item);
/// Returns the extent of the points of a table or of all folders of a KML file, and nothing for any other
/// value.
std::optional<QgsReferencedRectangle> extentOfTable(const LayerReference &reference, const Run &run);

/// Opens the layers of a reference, with points for each table, and a layer for each kind of geometry.
std::vector<ChosenLayer> openFeatureLayers(const LayerReference &reference, MixedShapeUse use,
                                           const Run &run);

} // namespace tl
