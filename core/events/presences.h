#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/scene/scene.h"

namespace tl {

/// The parts of the windows in which the pixel size lies between these.
SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows);

/// When a footprint exists, is in its scale range and has more than `minVisible` of its box in view.
SpanSet findPresences(const KeyframeTree &tree, const Footprint &footprint, double minVisible);
/// A footprint's *stays*: when it is in view, or with places when their hull is. Here and in all of
/// `core/events`, a presence has its footprint's index as its label, until `buildInstance` joins them.
std::vector<Presence> staysOf(const KeyframeTree &tree, const Footprint &footprint, int index,
                              double minVisible);
/// The presences of its places in those stays, by place and then in time order.
std::vector<Presence> presencesOf(const KeyframeTree &tree, const Footprint &footprint,
                                  std::span<const Presence> stays, double minVisible);

/// What is left of a footprint's presences while it touches none of these screen areas.
std::vector<Presence> clearOf(std::span<const Box> covers, const KeyframeTree &tree,
                              const Footprint &footprint, std::vector<Presence> presences);

/// Whether an anchor ever comes within so many pixels of the view. It lets a caller skip far labels
/// unmeasured.
bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels);

} // namespace tl
