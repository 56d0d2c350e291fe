#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/names/name.h"

namespace tl {

/// A span in which the view hardly changes.
struct Shot {
  Span span;
  View view;
  bool isKey = false; ///< It differs a good deal from the last such one.
};
/// They cover the camera's period.
std::vector<Shot> shotsOf(const Camera &camera);

/// Well inside the part of an area that is in view. As that changes, one label hands the name on to the next.
/// `area` is the name's shape, or one part of that.
SitedName sitesIn(const QgsGeometry &area, int name, const std::vector<Name> &names,
                  const std::vector<Shot> &shots, const KeyframeTree &tree);

} // namespace tl
