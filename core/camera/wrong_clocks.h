#pragma once

#include "core/camera/sphere_points.h"

namespace tl {

/// A flaw of a receiver lasts for at most this many fixes. With more, a real detour would be taken for one.
constexpr std::size_t kLongestFlaw = 5;

/// Finds the fixes that belong to a track, but whose times are years off because the receiver's clock was
/// wrong. Only the points with the indices in `fixes` are looked at. The result has a flag for every point.
std::vector<bool> findWrongClocks(const std::vector<RoutePoint> &points, const SpherePoints &sphere,
                                  const std::vector<std::size_t> &fixes);

} // namespace tl
