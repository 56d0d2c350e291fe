#pragma once

#include "core/model/edit.h"

namespace tl {

/// One `Show` may end just as another begins, as when the lead of a race changes hands. If the two labels
/// then overlap at all their places, or the limit on labels has no room for both, one has to go and the other
/// to come at that very moment. But a showing needs a cause for that, and neither the middle of a conflict
/// nor the limit is one. So this returns a `Hide` of one millisecond for each of the two, with the given
/// number.
std::vector<Edit> editsToMakeWay(const std::vector<Edit> &shows, const Instance &instance, const Rules &rules,
                                 int number);

} // namespace tl
