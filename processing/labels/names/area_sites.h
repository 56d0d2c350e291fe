#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/names/name.h"

namespace tl {

/// This is a span of time in which the view hardly changes.
struct SteadyView {
  Span span;
  View view;
  /// A key view differs a good deal from the key view before it, so the visible part of an area is worked out
  /// anew.
  bool isKey = false;
};
/// Cuts the camera's whole period into steady views.
std::vector<SteadyView> steadyViewsOf(const Camera &camera);

/// Finds sites for a name well inside the part of an area that is in view. As that part changes, one label
/// hands the name on to the next. `area` holds the shapes of `names[name]`, or one part of each.
SitedName sitesIn(const std::vector<DatedShape> &area, int name, const std::vector<Name> &names,
                  const std::vector<SteadyView> &steadyViews, const KeyframeTree &tree);

} // namespace tl
