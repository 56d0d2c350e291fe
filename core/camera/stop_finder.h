#pragma once

#include "core/camera/route.h"

namespace tl {

/// The fixes of a route with the indices from `first` to `last`, both included.
struct FixRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// Returns the parts of a recording in which the traveller does not get anywhere, in order.
std::vector<FixRange> findStops(const std::vector<RoutePoint> &points);

} // namespace tl
