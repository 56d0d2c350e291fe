#pragma once

#include "core/events/sweeps.h"
#include "core/run/control.h"

namespace tl {

/// When the hulls of the places of two footprints of different labels overlap, in pieces that Instance
/// merges, in the order of the footprints and then of time. Throws LimitExceeded and Cancelled.
std::vector<LabelConflict> findConflicts(const KeyframeTree &tree, const Scene &scene,
                                         const std::vector<Presence> &presences, const Control &control);

} // namespace tl
