#pragma once

#include "processing/animation/map_camera.h"
#include "processing/labels/measure/measured_scene.h"

namespace tl {

/// Returns, by label of the scene, when a tour holds at its feature, or else at a stop of its name.
std::map<int, SpanSet> stopsIn(const MeasuredScene &measured, const MapCamera &camera);

/// Returns the times at which a tour holds at a stop, in their order.
std::vector<Span> holdSpansOf(const MapCamera &camera);

} // namespace tl
