#pragma once

#include "processing/labels/measure/scene_builder.h"

namespace tl {

/// How a basemap's labels stand to those of the user's own layers.

/// Scales their weights so that the heaviest is well below the lightest other label, and then by `factor`.
void weighBelowOwnLabels(std::deque<RuleLabel> &labels, double factor);

/// Takes from each the times at which the user's own label of the same place exists.
void silenceDoubles(std::deque<RuleLabel> &labels, const std::deque<Caption> &captions,
                    const KeyframeTree &tree);

} // namespace tl
