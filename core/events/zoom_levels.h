#pragma once

#include "core/camera/camera.h"

namespace tl {

/// Returns the times at which the camera passes from one zoom level to the next. A new level begins whenever
/// the pixel size has doubled or halved since the last one began. Thinning judges each level by itself, since
/// a label's chances differ from one to the next.
std::vector<Time> zoomLevelChangesOf(const Camera &camera);

} // namespace tl
