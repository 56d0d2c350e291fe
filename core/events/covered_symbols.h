#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/footprint.h"
#include "core/scene/surroundings.h"

namespace tl {

/// Lowers the weight of each presence by the share of its time in which it covers a symbol, so that a label
/// prefers the places that cover none. Since this is only a preference, it is judged at a few instants. The
/// discount is small: just enough to outweigh that one place comes into view sooner than another.
///
/// With `Surroundings::avoidsDoubt`, a place loses a larger share of its weight while the symbol of another
/// feature lies as near to the text as the label's own symbol does.
void discountCoveredSymbols(const KeyframeTree &tree, FootprintList footprints,
                            const Surroundings &surroundings, std::vector<PlacePresence> &presences,
                            const Control &control);

} // namespace tl
