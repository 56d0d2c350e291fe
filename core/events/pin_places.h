#pragma once

#include "core/events/footprint_events.h"
#include "core/scene/scene.h"

namespace tl {

/// Returns the conflicts among some presences.
using ConflictsAmong = std::function<std::vector<PlaceConflict>(const std::vector<PlacePresence> &)>;

/// A pin is shown whatever it covers, and earns nothing for staying in view, so a solver would see no reason
/// to prefer any of its places. This removes the presences of all its places but those that are longest in
/// view and cover least. A pin that can meet another pin keeps just one place. `offered` has the scene's
/// footprints with the places that the presences refer to.
void keepBestPlacesOfPins(const Scene &scene, FootprintList offered, std::vector<PlacePresence> &presences,
                          const std::vector<PlaceObstruction> &obstructions,
                          const ConflictsAmong &conflictsAmong);

} // namespace tl
