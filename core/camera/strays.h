#pragma once

#include "core/camera/route.h"

namespace tl {

/// Marks the fixes that a receiver got wrong, which are called *strays*. They have no position, or lie at
/// longitude and latitude 0, or have the time of a clock that was not yet set, or lie far off the track with
/// no time to get there. This takes time in proportion to the number of fixes.
///
/// Set `mayBeDrawn` for the vertices of a line that may have been drawn by hand, in which a long leg is
/// nothing unusual.
std::vector<bool> straysOf(const Route &route, bool mayBeDrawn = false);

} // namespace tl
