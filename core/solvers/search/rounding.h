#pragma once

#include "core/solvers/bounds/event_relaxation.h"

namespace tl {

/// How much of a fractional showing's span must still be free for the rounding to take it.
enum class FreeShare { All, MoreThanHalf };

/// Returns a valid plan near a fractional one, for a problem of the basic form. The showings with the largest
/// shares are taken first.
Plan roundedPlan(const Problem &problem, std::vector<FractionalShowing> fractional, FreeShare needed);

} // namespace tl
