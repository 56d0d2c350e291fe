#pragma once

#include "processing/animation/map_camera.h"
#include "processing/measure/measured_scene.h"
#include "processing/plan/instance_table.h"

namespace tl {

/// The presence layer's rows for an instance built from labels. Labels that are never in view get no id.
InstanceTable tabulate(Instance instance, const MeasuredScene &labels, const MapCamera &camera,
                       const QgsCoordinateTransformContext &transforms, const Control &control);

} // namespace tl
