#pragma once

#include <qgsreferencedgeometry.h>
#include <qgsvectorlayer.h>

namespace tl {

/// Returns whether a film may see vector tiles that meet the edge of its map, which QGIS draws wrongly or not
/// at all. `ground` holds all views of the film.
bool tilesNeedCut(const QgsMapLayer &tiles, const QgsReferencedRectangle &ground,
                  const QgsCoordinateTransformContext &context);

/// Returns a layer that QGIS can draw in another's stead, with its lines and areas cut at the edge of the
/// film's map. It has that layer's id and style, and reads its features as they are asked for. The result is
/// null if the original can be drawn as it is.
///
/// Both layers must belong to one thread. Once the original is gone, the result has no features.
std::unique_ptr<QgsVectorLayer> cutLayerFor(QgsVectorLayer &original, const QgsReferencedRectangle &ground,
                                            const QgsCoordinateTransformContext &context);

} // namespace tl
