#pragma once

#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "processing/names/name.h"

namespace tl {

/// Where the names of one layer can stand under a camera, with labels that are ready for an instance. Throws
/// Cancelled and LimitExceeded.
std::vector<NameSite> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control);

} // namespace tl
