#pragma once

#include "processing/basics/animation.h"
#include "processing/labels/map_labels.h"

namespace tl {

/// The presence layer's rows for an instance built from labels. Labels that are never in view get no id.
///
/// Where any label moves, each row is a line whose Z is the animation's seconds, since Z survives every
/// format.
InstanceTable tabulate(Instance instance, const MapLabels &labels, const MapCamera &camera,
                       const QgsCoordinateTransformContext &transforms, const Control &control);

} // namespace tl
