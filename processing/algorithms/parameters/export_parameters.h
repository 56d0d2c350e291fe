#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/video/film_export.h"

namespace tl {

/// This includes the parameters of the stored camera.
void declareExport(const Parameters &parameters);
ExportRequest readExport(const Arguments &arguments);

} // namespace tl
