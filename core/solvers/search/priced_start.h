#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/bounds/relaxation.h"

namespace tl {

/// A valid plan near a fractional schedule.
Plan planLeaningTo(const Problem &problem, std::vector<Relaxation::Leaning> leanings);

/// For a plain problem: a valid plan for the annealer to start from, rounded from the fractional one of a
/// short relaxation. `work` is in the annealer's units.
Plan pricedStart(const Problem &problem, double work, Random random, const Deadline &deadline);

} // namespace tl
