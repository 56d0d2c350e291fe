#pragma once

#include "core/events/keyframe_tree.h"
#include "core/events/label.h"
#include "core/model/instance.h"

namespace tl {

/// When a label exists, is in its scale range and has more than `minVisible` of its box in view.
SpanSet findPresences(const KeyframeTree &tree, const Label &label, double minVisible);
/// The same for each of its places, by place and then in time order. `index` is the label's.
std::vector<Presence> presencesOf(const KeyframeTree &tree, const Label &label, int index, double minVisible);

/// Whether an anchor ever comes within so many pixels of the view. It lets a caller skip far labels
/// unmeasured.
bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels);

} // namespace tl
