#pragma once

#include "core/events/keyframe_tree.h"
#include "core/events/label.h"
#include "core/model/instance.h"

namespace tl {

/// The parts of the windows in which the pixel size lies between these.
SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows);

/// When a label exists, is in its scale range and has more than `minVisible` of its box in view.
SpanSet findPresences(const KeyframeTree &tree, const Label &label, double minVisible);
/// A label's *stays*: when it is in view, or with places when their hull is. `index` is the label's.
std::vector<Presence> staysOf(const KeyframeTree &tree, const Label &label, int index, double minVisible);
/// The presences of its places in those stays, by place and then in time order.
std::vector<Presence> presencesOf(const KeyframeTree &tree, const Label &label,
                                  std::span<const Presence> stays, double minVisible);

/// What is left of a label's presences while it touches none of these screen areas.
std::vector<Presence> clearOf(std::span<const Box> covers, const KeyframeTree &tree, const Label &label,
                              std::vector<Presence> presences);

/// Whether an anchor ever comes within so many pixels of the view. It lets a caller skip far labels
/// unmeasured.
bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels);

} // namespace tl
