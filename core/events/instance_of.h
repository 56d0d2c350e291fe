#pragma once

#include "core/events/instance_options.h"
#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/run/control.h"
#include "core/scene/scene.h"

namespace tl {

/// Finds the presences, conflicts and obstructions of a scene's labels under a camera. They are exact, with
/// their spans rounded outward to whole milliseconds. Throws LimitExceeded and Cancelled.
///
/// Events are found for footprints first, and credited to their labels at the end:
///  1. `presences` finds when each footprint is in view.
///  2. `thinning` leaves some of those spans out, if there would be too many conflicts.
///  3. `hull_overlaps` finds when two footprints come near each other. This is the broad phase.
///  4. `place_presences`, `obstructions` and `place_overlaps` find the events of each single place within
///     those spans. This is the narrow phase. `whole_names` takes out the times in which a place stands cut.
/// `instance_builder` runs steps 3 and 4, and `span_finder` does the arithmetic for nearly all of them.
Instance instanceOf(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options = {},
                    const Control &control = {});

} // namespace tl
