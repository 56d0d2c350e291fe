#pragma once

#include "core/events/footprint_events.h"
#include "core/events/instance_options.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/footprint.h"

namespace tl {

/// Takes out of the presences the times in which a label would stand cut by the edge, as `options.edge` says.
/// A pin has to be shown all the same, so it only earns nothing then, and chooses another place if it can.
/// The order of the presences is kept. Throws LimitExceeded and Cancelled.
std::vector<PlacePresence> withWholeNames(std::vector<PlacePresence> presences, const KeyframeTree &tree,
                                          FootprintList footprints, const InstanceOptions &options,
                                          const Control &control);

} // namespace tl
