#pragma once

#include "processing/qgis/map_crs.h"

namespace tl {

/// Returns whether the map shows all of a rectangle, in one piece and with nearly straight sides. The
/// rectangle is in the CRS that the projection starts from.
bool showsEvenly(const MapProjection &projection, const QgsRectangle &rectangle);

/// Returns the *gaps* of a map, which are the parts of the globe that it does not show in one piece: a thin
/// strip along each seam, and all that lies beyond its horizon. They are in degrees on WGS 84, for one turn
/// round the globe.
///
/// No library tells where a projection tears, so we try it on cells of the globe, and halve those that it
/// does not show evenly. That serves every projection alike. The result is remembered for each CRS.
QgsGeometry gapsOf(const QgsCoordinateReferenceSystem &map, const QgsCoordinateTransformContext &context);

} // namespace tl
