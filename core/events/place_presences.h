#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/footprint.h"

namespace tl {

/// Finds when each place is present, within the spans in which its footprint is in view. A place is present
/// while more than the share `minVisible` of it is in view, its fence does not cross it, and it touches none
/// of the covers. The result is sorted by footprint, then by place, and then by time. Throws LimitExceeded
/// and Cancelled.
std::vector<PlacePresence> findPlacePresences(const KeyframeTree &tree, FootprintList footprints,
                                              const std::vector<FootprintSpan> &inView, double minVisible,
                                              std::span<const Box> covers, const Control &control);

} // namespace tl
