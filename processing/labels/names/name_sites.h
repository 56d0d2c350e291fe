#pragma once

#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "processing/labels/names/name.h"

namespace tl {

/// Finds where the names can stand under a camera. It throws Cancelled and LimitExceeded.
std::vector<SitedName> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control);

} // namespace tl
