#pragma once

#include "processing/basics/animation.h"
#include "processing/basics/parameters.h"
#include "processing/reading/table_source.h"

namespace tl {

/// CAMERA, and the CRS for a table that has none.
void declareCameraInput(const Parameters &parameters);

/// A camera from any keyframe table. Its centres are its points, or else its x and y columns. Its CRS is that
/// of its crs column, or of the layer, or else `fallbackCrs`.
MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control = {});

} // namespace tl
