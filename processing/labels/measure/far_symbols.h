#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/measure/label_life.h"
#include "processing/labels/measure/scene_builder.h"

namespace tl {

/// Gives a label that is set by hand room for its symbol, which stays at `point` on the map. On the screen
/// the two move apart and round each other, so the label gets a footprint for each span in which their offset
/// hardly changes. It has none while both are out of view.
RuleLabel withRoomForSymbolAt(Point point, RuleLabel label, const LabelLife &life, bool hasCallout,
                              const KeyframeTree &tree);

} // namespace tl
