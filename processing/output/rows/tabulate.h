#pragma once

#include "processing/animation/map_camera.h"
#include "processing/labels/measure/measured_scene.h"
#include "processing/output/rows/instance_table.h"

namespace tl {

/// The presence layer's rows for an instance built from labels. Labels that are never in view get no id.
/// `stops` says, by label, when a tour holds at it.
InstanceTable tabulate(Instance instance, const MeasuredScene &labels, const MapCamera &camera,
                       const std::map<int, SpanSet> &stops, const QgsCoordinateTransformContext &transforms,
                       const Control &control);

} // namespace tl
