#pragma once

#include "core/model/instance.h"

namespace tl {

/// Lowers the weight of each presence by `EdgeRules::fadeCost`. A presence counts as sliding in or out if it
/// is idle at that end, and `period` is that of the film, at whose ends nothing fades.
void discountFadesAtEnds(std::vector<Presence> &presences, Time fadeCost, Span period);

} // namespace tl
