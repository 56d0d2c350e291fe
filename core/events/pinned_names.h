#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"

namespace tl {

/// A pinned label is shown at one place for all its time in view. That does not suit the name of a line or an
/// area, whose sites come into view one after the other. So this cuts the spans of a pinned name's sites
/// until they take turns, and lets the longest spans choose first. All other spans stay as they are.
std::vector<FootprintSpan> withPinnedNamesInTurns(const std::vector<FootprintSpan> &inView,
                                                  const Scene &scene, const KeyframeTree &tree);

} // namespace tl
