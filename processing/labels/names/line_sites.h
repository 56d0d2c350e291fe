#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/names/streets.h"

namespace tl {

/// Finds sites for the name of a street. A text along a line keeps one shape on the screen, so each shape
/// holds only for the zooms at which it still lies on the line and within its ends.
SitedName sitesOn(const Street &street, const std::vector<Name> &names, const KeyframeTree &tree);

} // namespace tl
