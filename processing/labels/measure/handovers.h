#pragma once

#include "processing/labels/measure/scene_builder.h"

/// How one look of a label takes over from another.
namespace tl {

SpanSet lifetimeOf(std::span<const Footprint> footprints);

/// The labels that are one, by their indices, in the order of each chain's first. They are of the same thing
/// at the same anchor, and one comes as the other goes.
std::vector<std::vector<int>> chainsOf(const std::deque<RuleLabel> &labels,
                                       const std::deque<Caption> &captions);

/// Makes the labels of a chain fit together: places on the same side get the same number, and no two hold at
/// once.
void alignChain(const std::vector<int> &chain, std::deque<RuleLabel> &labels, std::deque<Caption> &captions);

/// Lets the lifetime of each of these footprints reach into those that have another `look`.
void reserveHandovers(std::span<Footprint> footprints);

} // namespace tl
