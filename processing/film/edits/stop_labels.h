#pragma once

#include "processing/animation/map_camera.h"
#include "processing/labels/measure/measured_scene.h"

namespace tl {

/// Returns, by label of the scene, when a tour holds at its feature, or else at a stop of its name.
std::map<int, SpanSet> stopsIn(const MeasuredScene &measured, const MapCamera &camera);

} // namespace tl
