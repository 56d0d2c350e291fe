#pragma once

#include "core/camera/route.h"

#include <optional>
#include <span>

/// These functions deal with times that a recording lacks, and with times that it cannot have had.
namespace tl {

/// Gives times to the points whose own are not finite. A point between two that have times gets its time by
/// its distance from them. With `fillsEnds`, the points before the first time and after the last get theirs
/// from the mean speed.
void fillTimes(std::span<RoutePoint> points, bool fillsEnds);

/// If no journey could have these times, this returns the speed that they imply, in metres per second. The
/// times of a route that `isPlanned` are often those of the clicks that drew it, so they are believed less.
std::optional<double> impossibleSpeedOf(const std::vector<RoutePoint> &points, bool isPlanned);

} // namespace tl
