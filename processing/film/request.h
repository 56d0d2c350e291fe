#pragma once

#include "core/solvers/solve.h"
#include "processing/film/camera/camera_request.h"
#include "processing/film/label_sources.h"

namespace tl {

/// All that the user asked of a film, with every default filled in. `algorithms/parameters` makes it from the
/// parameters of a call, and nothing below that folder knows of those.
struct Request {
  CameraRequest camera;
  LabelRequest labels;
  EditsRequest edits;
  SolveOptions solver;
};

} // namespace tl
