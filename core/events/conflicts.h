#pragma once

#include "core/events/sweeps.h"
#include "core/run/control.h"

namespace tl {

/// When the hulls of two present labels' places overlap, in pieces that Instance merges, in the order of the
/// labels and then of time. Throws LimitExceeded and Cancelled.
std::vector<LabelConflict> findConflicts(const KeyframeTree &tree, const std::vector<Label> &labels,
                                         const std::vector<Presence> &presences, const Control &control);

} // namespace tl
