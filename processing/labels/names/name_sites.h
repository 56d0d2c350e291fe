#pragma once

#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "processing/labels/names/name.h"

namespace tl {

/// Where the names of one layer can stand under a camera. Throws Cancelled and LimitExceeded.
std::vector<SitedName> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control);

} // namespace tl
