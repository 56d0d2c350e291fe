#pragma once

#include "core/events/sweeps.h"
#include "core/run/control.h"

namespace tl {

/// When two present labels overlap, in pieces that Instance merges. Throws LimitExceeded and Cancelled.
std::vector<LabelConflict> findConflicts(const KeyframeTree &tree, const std::vector<Label> &labels,
                                         const std::vector<Presence> &presences, const Control &control);

} // namespace tl
