#pragma once

#include "core/camera/camera.h"

namespace tl {

/// Keeps the rotation within a rate in degrees a second, and still while the centre is still. A turn that is
/// too sharp begins early and ends late by the same amount; everything else stays as it is.
std::vector<Keyframe> limitTurnRate(std::vector<Keyframe> keyframes, double rate);

/// The same camera with keyframes at these times too.
std::vector<Keyframe> withKeyframesAt(const std::vector<Keyframe> &keyframes, std::vector<Time> times);

} // namespace tl
