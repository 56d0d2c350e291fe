#pragma once

#include "core/camera/camera.h"

#include <functional>

namespace tl {

/// Approximates a smooth move by keyframes, which it adds after the last one and up to the time `end`. They
/// are as far apart as they can be while no point of the frame is off by more than `tolerance` pixels. Throws
/// LimitExceeded.
void appendMove(std::vector<Keyframe> &keyframes, Time end, const std::function<View(double)> &viewAt,
                const Box &frame, double tolerance);

} // namespace tl
