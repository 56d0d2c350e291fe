#pragma once

#include "processing/animation/clock.h"

namespace tl {

/// Takes the times and the epochs of a stored camera's keyframes, in the order of time, and returns those at
/// which the clock changes its pace, with the first and the last. The others differ from an even pace only by
/// a file's rounding, and each would lengthen the `skips` of every label.
std::vector<Clock::Knot> cornersOf(const std::vector<Clock::Knot> &epochs);

} // namespace tl
