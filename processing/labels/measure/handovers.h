#pragma once

#include "processing/labels/measure/scene_builder.h"

/// These functions let one look of a label take over from another, as when the zoom passes from one scale
/// rule to the next.
namespace tl {

/// Returns the times at which any of the footprints exists.
SpanSet lifetimeOf(std::span<const Footprint> footprints);

/// Sorts the labels into groups that the viewer sees as one label: they name the same thing at the same
/// anchor, and one comes as the other goes. Each group is a list of indices into `labels`, and the groups are
/// in the order of their first index. A label for which `mayJoin` is false is a group of its own.
std::vector<std::vector<int>> handoverGroupsOf(const std::deque<RuleLabel> &labels,
                                               const std::deque<LabelContent> &contents,
                                               const std::function<bool(const RuleLabel &)> &mayJoin);

/// Makes the labels of a group fit together. Places on the same side of the anchor get the same number, and
/// no two of the labels exist at once.
void alignHandoverGroup(const std::vector<int> &group, std::deque<RuleLabel> &labels,
                        std::deque<LabelContent> &contents);

/// Extends the lifetime of each footprint a little into those of the footprints that have another `look`, so
/// that both looks have room while one fades into the other.
void reserveHandovers(std::span<Footprint> footprints);

} // namespace tl
