#pragma once

#include "core/leaders/floating_names.h"

namespace tl {

/// Floating names are judged at instants that are this many milliseconds apart, from the film's start on.
constexpr Time kFloatStep = 50;

inline Time timeOfInstant(int instant, const Camera &camera) {
  return camera.period().start + instant * kFloatStep;
}

/// The least change of its input may give the search another result. So positions are rounded, and a camera
/// that was stored and read again gives the same paths.
Point withoutRoundingNoise(Point pixels);

/// A run is a row of instants at which one name floats, because its point exists and is near the view.
struct FloatRun {
  int name = 0;
  int firstInstant = 0;
  /// This has the point's position at each instant, in pixels from the middle of the view.
  std::vector<Point> anchors = {};
};

/// Returns the runs of those names that have room to float, ordered by name and then by time.
std::vector<FloatRun> floatRunsOf(const std::vector<FloatingName> &names, const Camera &camera,
                                  const Control &control);

} // namespace tl
