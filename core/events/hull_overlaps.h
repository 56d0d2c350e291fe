#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/scene.h"

namespace tl {

/// Finds when the hulls of two footprints of different labels overlap, while both are in view. One overlap
/// may come in several pieces, which the Instance merges. The result is sorted by footprint, then by the
/// other footprint, and then by time. Throws LimitExceeded and Cancelled.
std::vector<HullOverlap> findHullOverlaps(const KeyframeTree &tree, const Scene &scene,
                                          const std::vector<FootprintSpan> &inView, const Control &control);

} // namespace tl
