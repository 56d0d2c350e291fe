#pragma once

#include "processing/qgis/map_crs.h"

namespace tl {

/// Returns an area without its far and small parts: France with Corsica, but not with Guiana. Any other shape
/// stays as it is, and so does an area in which no group of parts is most of the whole.
QgsGeometry mainPartOf(const QgsGeometry &shape, const MapProjection &toDegrees);

} // namespace tl
