#pragma once

#include "core/events/keyframe_tree.h"
#include "core/events/label.h"

namespace tl {

/// When a label exists, is in its scale range and has more than `minVisible` of its box in view.
SpanSet findPresences(const KeyframeTree &tree, const Label &label, double minVisible);

/// Whether an anchor ever comes within so many pixels of the view. It lets a caller skip far labels
/// unmeasured.
bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels);

} // namespace tl
