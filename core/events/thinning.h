#pragma once

#include "core/events/instance_builder.h"

namespace tl {

/// Builds the instance of all spans in view if that stays within the limits on conflicts and overlaps.
/// Otherwise it leaves out the labels that lie deepest under better ones, and notes them in the instance.
/// Throws Cancelled, and LimitExceeded if even the pinned and the kept labels are too many.
Instance buildThinnedIfNeeded(InstanceBuilder &builder, const std::vector<FootprintSpan> &inView);

} // namespace tl
