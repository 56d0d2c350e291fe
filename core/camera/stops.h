#pragma once

#include "core/camera/route.h"

#include <optional>

namespace tl {

/// A recording in which long stops take less time.
struct HurriedRoute {
  /// In the seconds of the new route, from its start.
  struct Stop {
    double from = 0;
    double to = 0;
    double secondsCut = 0;
  };

  Route route;
  std::vector<Stop> stops;
};

/// A stop is standing still, a gap in the recording with little way made, or a night. None will take more
/// than `longest` seconds of an animation that lasts `duration`, or runs in real time if that is 0. A
/// `longest` of 0 is no limit. With none, stops that would fill over half of `duration` take 2 seconds each,
/// or less to fill half.
HurriedRoute withShortStops(const Route &route, double duration, std::optional<double> longest);

} // namespace tl
