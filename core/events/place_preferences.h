#pragma once

#include "core/events/obstructions.h"

namespace tl {

/// Lowers the weight of a presence by the share of its time in which it covers a symbol. It is a preference,
/// so it is judged at a few instants, and small: just enough to outweigh that one place comes into view
/// sooner than another.
void discountCoveredSymbols(const KeyframeTree &tree, const std::vector<Footprint> &footprints,
                            const std::vector<Label> &symbols, std::vector<Presence> &presences,
                            const Control &control);

/// A pin is shown whatever it covers, and earns nothing for staying in view, so a solver would see no reason
/// to avoid either. This leaves each pin the places that are best in both; among pins that meet, just one.
/// `conflictsAmong` gives the conflicts of some of the presences.
void narrowPins(
    const Scene &scene, std::vector<Presence> &presences, const std::vector<LabelObstruction> &obstructions,
    const std::function<std::vector<LabelConflict>(const std::vector<Presence> &)> &conflictsAmong);

} // namespace tl
