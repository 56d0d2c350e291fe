#pragma once

#include "core/camera/route.h"

#include <optional>

namespace tl {

/// A recording in which long stops take less time.
struct HurriedRoute {
  /// A stop that was shortened. Its times are seconds of the new route, from the start of that.
  struct Stop {
    double from = 0;
    double to = 0;
    double secondsCut = 0;
  };

  Route route;
  std::vector<Stop> stops = {};
};

/// Shortens the stops of a recording. A stop is a standstill, a night, or a gap in the recording in which the
/// traveller got hardly any farther.
///
/// The film lasts `duration` seconds, or runs in real time if that is 0. No stop will take more than
/// `longest` seconds of the film, and 0 sets no limit. If `longest` is not given, the stops are shortened
/// only if they would fill more than half of `duration`. Then each takes 2 seconds, or less if they would
/// still fill more.
HurriedRoute withShortStops(const Route &route, double duration, std::optional<double> longest);

} // namespace tl
