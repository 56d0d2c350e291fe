#pragma once

#include "core/camera/camera.h"
#include "core/camera/rounded_route.h"
#include "core/camera/time_lapse.h"

namespace tl {

/// Says how far along the rounded route the camera is at a moment of real time.
struct RouteProgress {
  double seconds = 0;
  double distance = 0;
};

/// Returns the keyframes of a camera that moves along the vertices, evenly from each item of `progress` to
/// the next. It has the heading up, and its zoom is not yet set.
std::vector<Keyframe> travelAlong(const std::vector<RoundedRoute::Vertex> &vertices,
                                  const std::vector<RouteProgress> &progress, TimeLapse timeLapse);

} // namespace tl
