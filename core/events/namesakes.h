#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/scene/scene.h"

/// What the labels of one name owe each other. `stays` are in the order of their footprints.
namespace tl {

/// When a footprint is too near to those of later namesakes, at all their places.
std::vector<LabelConflict> repeatsOf(int footprint, const Scene &scene, const std::vector<Presence> &stays,
                                     const KeyframeTree &tree);
/// A pin keeps one place for a whole visit, and a name's sites come and go. So the stays of a pinned name are
/// cut to take turns, the longest first.
void chainPins(std::vector<Presence> &stays, const Scene &scene, const KeyframeTree &tree);

} // namespace tl
