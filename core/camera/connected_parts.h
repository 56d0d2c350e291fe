#pragma once

#include "core/camera/part_ends.h"

namespace tl {

/// Returns one walk for each set of parts that hang together at their ends. The walk takes each part of its
/// set once, so it is an Euler trail. Throws InvalidRoute if a set has none because it forks, or if a part
/// ends in the middle of a part of another set.
std::vector<PartWalk> walksThroughConnectedParts(const std::vector<RoutePart> &parts);

} // namespace tl
