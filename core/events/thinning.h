#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"
#include "core/model/instance.h"

namespace tl {

constexpr int kDepthOfScreen = 8;
/// Labels of this depth have no chance at all.
constexpr int kHopelessDepth = 64 * kDepthOfScreen;

/// How deep each label lies under better ones, at its best moment. At a few instants of each stay, the labels
/// in view are laid on a pile of screens, the best first, each on the topmost screen that has room for one of
/// its places. Each screen adds `kDepthOfScreen`, and less than that is added for a label that mostly lies
/// deeper. A label with no neighbours has depth 0 however light it is, and so has a pin.
///
/// `stays` say when each label is in view.
std::vector<int> depthsOf(const KeyframeTree &tree, const std::vector<Footprint> &footprints,
                          const std::vector<Presence> &stays, const Control &control);

} // namespace tl
