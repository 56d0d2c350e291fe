#pragma once

#include "core/camera/camera.h"

namespace tl {

/// Keeps the map from turning faster than `rate` degrees a second, and from turning at all while the centre
/// stands still. A turn that is too sharp begins early and ends late by the same amount. Everything else
/// stays as it is.
std::vector<Keyframe> limitTurnRate(std::vector<Keyframe> keyframes, double rate);

} // namespace tl
