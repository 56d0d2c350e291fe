#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/names/name.h"

namespace tl {

/// Views that stand for all of a camera's: each differs a good deal from the one before.
std::vector<View> distinctViewsOf(const Camera &camera);

/// In the parts of an area that those views show. `area` is the name's shape, or one part of that.
SitedName sitesIn(const QgsGeometry &area, int name, const std::vector<Name> &names,
                              const std::vector<View> &views, const KeyframeTree &tree);

} // namespace tl
