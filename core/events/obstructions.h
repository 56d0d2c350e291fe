#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/footprint.h"
#include "core/scene/surroundings.h"

namespace tl {

/// Finds when the places of present labels overlap an obstacle or a screen area. One obstruction may come in
/// several pieces, which the Instance merges. Throws LimitExceeded and Cancelled.
std::vector<PlaceObstruction> findObstructions(const KeyframeTree &tree, FootprintList footprints,
                                               const std::vector<PlacePresence> &presences,
                                               const Surroundings &surroundings, const Control &control);

} // namespace tl
