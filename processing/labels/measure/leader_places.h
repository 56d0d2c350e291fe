#pragma once

#include "processing/labels/measure/measured_scene.h"

/// These functions give labels their places at the end of a leader, by the `LeaderLook` of their contents.
/// The labels are not yet in the scene, but their looks must be stored in `measured`.
namespace tl {

/// Gives a still label places further off, round the anchor of each of its first `count` footprints.
void addFarPlaces(SceneLabel &label, std::size_t count, MeasuredScene &measured);

/// Lets the names of the moving points among the labels float. The path of each becomes its first place.
/// Throws Cancelled.
void addFloatingPlaces(std::vector<SceneLabel> &labels, const Camera &camera, FloatingRoom room,
                       MeasuredScene &measured, const Control &control);

} // namespace tl
