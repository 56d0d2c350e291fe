#pragma once

#include "core/camera/route.h"

namespace tl {

/// Marks the fixes that a receiver got wrong: no position or 0, 0; a clock that was not yet set; and a few
/// that lie far off the way with no time to get there. It takes time in proportion to their number.
///
/// `mayBeDrawn` is for the vertices of a line, in which a long leg is nothing unusual.
std::vector<bool> straysOf(const Route &route, bool mayBeDrawn = false);

} // namespace tl
