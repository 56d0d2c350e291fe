#pragma once

#include "core/camera/tour.h"
#include "processing/film/camera/stop_reader.h"

namespace tl {

/// Returns where the marker of each stop stands, in the map CRS. `views` are the stops as they are framed.
///
/// A stop with no card that is only a wider look at the stop after or before it shares that one's place. So a
/// film that closes in on a square marks the square throughout, and not the middle of a continent.
std::vector<Point> placesOfStops(const std::vector<WishedStop> &stops, const std::vector<TourStop> &views,
                                 const Box &frame, const QgsCoordinateReferenceSystem &crs,
                                 const QgsCoordinateTransformContext &transforms);

} // namespace tl
