#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/footprint.h"
#include "core/scene/surroundings.h"

namespace tl {

/// Returns the times in which present labels overlap the traveller's marker, as obstructions.
///
/// There is one exception, unless the surroundings forbid it. The marker may touch the label of a point while
/// the traveller passes that point, since its name matters most just then. If such a label has a choice of
/// places, this lowers the weight of each presence by the time for which it is touched.
std::vector<PlaceObstruction> makeWayForMarker(const KeyframeTree &tree, FootprintList footprints,
                                               std::vector<PlacePresence> &presences,
                                               const Surroundings &surroundings, const Control &control);

} // namespace tl
