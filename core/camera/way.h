#pragma once

#include "core/camera/camera.h"
#include "core/camera/path.h"

namespace tl {

/// The *way* is the line that the traveller takes, and that the trail draws. Unlike the camera's path, it
/// runs through each of the route's corners. Each vertex has the station at which the camera is meanwhile, so
/// the two stop together, and part only where the path is rounded or leaves a zigzag out.
std::vector<Path::Vertex> wayBeside(const Path &path, const std::vector<Corner> &corners);

/// A traveller is stored at the camera's keyframes only. These are the times that they lack for it to follow
/// the centre of `way` within `tolerance`, in map units.
std::vector<Time> timesToFollow(const Camera &way, const std::vector<Keyframe> &keyframes, double tolerance);

} // namespace tl
