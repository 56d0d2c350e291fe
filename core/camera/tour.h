#pragma once

#include "core/camera/camera.h"
#include "core/run/control.h"

#include <optional>

namespace tl {

struct TourStop {
  View view;
  Time hold = 2000;
  std::optional<Time> flight = {}; ///< On the way to it; by default from the length of that way.
};

struct Tour {
  Camera camera;
  std::vector<Span> holds; ///< One for each stop, with a keyframe at both ends.
};

/// The holds up to this stop leave the flights no time.
struct HoldsTooLong : std::invalid_argument {
  explicit HoldsTooLong(int at) : std::invalid_argument("holds longer than the tour"), stop(at) {}
  int stop;
};

/// Flies from stop to stop, and turns the short way. There is at least one stop. A `duration` above 0
/// stretches the flights, or the hold of a lone stop. Throws HoldsTooLong, LimitExceeded and Cancelled.
Tour buildTour(std::vector<TourStop> stops, int width, int height, Time duration = 0,
               const Control &control = {});

} // namespace tl
