#pragma once

#include "core/camera/camera.h"

namespace tl {

/// The traveller at one moment. A value that is not known is not finite.
struct Traveller {
  Point position{NAN, NAN}; ///< It is in map units.
  double metres = NAN;      ///< The traveller has come this far from the start of the route.
  double speed = NAN;       ///< It is in metres per second of real time, not of the film.
  double altitude = NAN;    ///< It is in metres.
};

struct Waypoint {
  Time time = 0;
  Traveller traveller;
};

/// The waypoints are in the order of time. Between two of them, each value is linear in time.
using Journey = std::vector<Waypoint>;

/// The traveller stands still before the first waypoint and after the last. If there are no waypoints,
/// nothing is known of it.
Traveller travellerAt(const Journey &journey, Time time);

/// Returns the times of the waypoints without which the distance, the speed or the altitude would read wrong.
std::vector<Time> timesThatMatterIn(const Journey &journey);

} // namespace tl
