#pragma once

#include "processing/labels/measure/scene_builder.h"

namespace tl {

/// These functions make the labels of a basemap give way to those of the user's own layers.

/// Scales the weights of the basemap's labels so that the heaviest is well below the user's lightest label,
/// and then multiplies them by `factor`.
void weighBelowOwnLabels(std::deque<RuleLabel> &labels, double factor);

/// Gives the basemap's names of the streets that the route runs along at least the weight of the user's
/// lightest label, times the factor. They are what the film is about, wherever they come from.
void raiseStreetsOfRoute(std::deque<RuleLabel> &labels, double factor, const MeasuredScene &measured);

/// Removes each label of the basemap for the times at which the user has a label of the same name nearby.
void silenceDoubles(std::deque<RuleLabel> &labels, const std::deque<LabelContent> &contents,
                    const KeyframeTree &tree);

} // namespace tl
