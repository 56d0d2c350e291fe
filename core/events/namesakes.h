#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"

/// Labels with the same name must keep a distance from each other, even where they do not overlap.
namespace tl {

/// Returns the parts of the window in which two footprints of namesakes are nearer to each other than the
/// later label's repeat distance.
SpanSet whenNamesakesAreTooNear(FootprintId earlier, FootprintId later, Span window, const Scene &scene,
                                const KeyframeTree &tree);

/// Returns a conflict for each pair of places, wherever a footprint is too near to one of a later namesake.
/// `offered` has the scene's footprints with the places that count.
std::vector<PlaceConflict> conflictsWithNamesakes(FootprintId footprint, const Scene &scene,
                                                  FootprintList offered,
                                                  const std::vector<FootprintSpan> &inView,
                                                  const KeyframeTree &tree);

} // namespace tl
