#pragma once

#include "core/camera/camera.h"

namespace tl {

/// The traveller at one moment. A value that is not known is not finite.
struct Traveller {
  Point position{NAN, NAN}; ///< Map units.
  double metres = NAN;      ///< From the start of the route.
  double speed = NAN;       ///< Metres a real second.
  double altitude = NAN;    ///< Metres.
};

struct Waypoint {
  Time time = 0;
  Traveller traveller;
};

/// In time order. Between two waypoints, each value is linear in time.
using Journey = std::vector<Waypoint>;

/// Stands still before the first waypoint and after the last. Nothing is known of one that has none.
Traveller travellerAt(const Journey &journey, Time time);

/// The times of the waypoints without which the distance, the speed or the altitude would read wrong.
std::vector<Time> timesThatMatterIn(const Journey &journey);

} // namespace tl
