#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/focus.h"
#include "core/scene/scene.h"

namespace tl {

/// Raises the weight of each presence the nearer it passes to the subject on the screen, and most of all for
/// a street that the route is about to run along. Lowers it for the time in which another label lies on the
/// way.
void weighByFocus(const KeyframeTree &tree, const Scene &scene, FootprintList footprints, const Focus &focus,
                  const std::vector<PlaceObstruction> &obstructions, std::vector<PlacePresence> &presences,
                  const Control &control);

/// Removes the obstructions that the route is to the names of its own streets.
void letStreetsLieOnRoute(const Scene &scene, const Focus &focus,
                          std::vector<PlaceObstruction> &obstructions);

} // namespace tl
