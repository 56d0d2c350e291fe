#pragma once

#include "core/camera/camera.h"
#include "core/events/footprint_events.h"
#include "core/scene/footprint.h"

namespace tl {

/// Makes labels near the viewer count for more than those at the back of a tilted view. A presence keeps its
/// weight at the front edge, and loses it as the ground under it gets smaller.
void weighByNearness(const Camera &camera, FootprintList footprints, std::vector<PlacePresence> &presences);

} // namespace tl
