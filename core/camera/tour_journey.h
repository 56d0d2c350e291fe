#pragma once

#include "core/camera/journey.h"
#include "core/camera/tour.h"

namespace tl {

/// Returns the journey of a tour, with a waypoint at each keyframe. `places` has a point for each stop. The
/// traveller rests there during the hold, and keeps pace with the camera along an arc during each flight.
Journey journeyOfTour(const Tour &tour, const std::vector<Point> &places);

} // namespace tl
