#pragma once

#include "core/events/obstructions.h"

namespace tl {

/// When present labels overlap the scenery's marker. A point's label may be touched while the traveller
/// passes that point, since its name matters most just then. Such a presence is worth less the longer it is
/// touched.
std::vector<LabelObstruction> makeWayForMarker(const KeyframeTree &tree,
                                               const std::vector<Footprint> &footprints,
                                               std::vector<Presence> &presences, const Scenery &scenery,
                                               const Control &control);

} // namespace tl
