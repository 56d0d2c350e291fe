#pragma once

#include "core/camera/route.h"

#include <optional>
#include <span>

/// Times that a recording lacks, and times that it cannot have had.
namespace tl {

/// Points between two that have times get theirs by distance; the others' are not finite. With `fillsEnds`,
/// those before and after get theirs from the mean speed.
void fillTimes(std::span<RoutePoint> points, bool fillsEnds);

/// The usual metres a second, if no journey could have these times. Of a route that `isPlanned`, they are
/// often those of the clicks that drew it, so less is believed.
std::optional<double> impossibleSpeedOf(const std::vector<RoutePoint> &points, bool isPlanned);

} // namespace tl
