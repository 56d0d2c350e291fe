#pragma once

#include "core/camera/camera.h"
#include "core/run/control.h"

#include <optional>

namespace tl {

struct TourStop {
  View view = {};
  Time hold = 2000; ///< The camera stays here for this many milliseconds.
  /// The flight to this stop takes this many milliseconds. By default, its length decides.
  std::optional<Time> flight = {};
  /// During the hold, the camera zooms in by this share a second, and comes to rest at `view`.
  double drift = 0;
};

struct Tour {
  Camera camera;
  std::vector<Span> holds; ///< There is one for each stop, and the camera has a keyframe at both its ends.
};

/// The holds up to the stop with this index leave no time for the flights.
struct HoldsTooLong : std::invalid_argument {
  explicit HoldsTooLong(int at) : std::invalid_argument("holds longer than the tour"), stop(at) {}
  int stop;
};

/// Returns a camera that flies from stop to stop, and always takes the shorter turn. There must be at least
/// one stop. If `duration` is above 0, the flights are stretched to fill it, or else the hold of a lone stop
/// is. Throws HoldsTooLong, LimitExceeded and Cancelled.
Tour buildTour(std::vector<TourStop> stops, int width, int height, Time duration = 0,
               const Control &control = {});

} // namespace tl
