#pragma once

#include "processing/qgis/map_crs.h"

namespace tl {

/// Holds the parts of a stop on the globe, each as its points. The longitudes of a part have no jump, and so
/// may pass 180.
using Whereabouts = std::vector<std::vector<LonLat>>;

/// The result is empty if the shape is not on the globe.
Whereabouts whereaboutsOf(const QgsGeometry &shape, const MapProjection &toDegrees);

/// Returns a conformal CRS that holds all stops, with north up wherever it can be. Its seam lies where the
/// fewest flights cross it.
QgsCoordinateReferenceSystem crsForTour(const std::vector<Whereabouts> &stops);

/// Returns whether the short way between two places leaves the map at one edge and returns at the other.
bool crossesSeam(LonLat from, LonLat to, const MapProjection &fromDegrees);

} // namespace tl
