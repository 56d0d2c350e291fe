#pragma once

#include "core/camera/camera.h"
#include "core/camera/rounded_route.h"

namespace tl {

/// Returns the line that the traveller takes, and that the trail draws. Unlike the rounded route, it runs
/// through each of the corners. The distance of each vertex says where on the rounded route the camera is
/// meanwhile. So the two stop together, and part only where the camera rounds a corner or leaves a zigzag
/// out.
std::vector<RoundedRoute::Vertex> travellerLineBeside(const RoundedRoute &rounded,
                                                      const std::vector<Corner> &corners);

/// The traveller is stored only at the camera's keyframes. This returns the further times at which the camera
/// needs one, for the stored traveller to stay within `tolerance` map units of the centre of `onTraveller`.
std::vector<Time> timesToFollow(const Camera &onTraveller, const std::vector<Keyframe> &keyframes,
                                double tolerance);

} // namespace tl
