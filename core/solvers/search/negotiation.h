#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// Returns a good valid plan, from so many rounds in which labels may overlap for a penalty. In each round
/// every label takes its best showings, and the penalty rises between those that still overlap. So a label
/// that wants a place pushes its holder on to another, and that one pushes the next, which the annealer's
/// moves cannot do. Routers for chips know the method as negotiated congestion.
///
/// Under k, labels also pay a price for each slot of time, and take their turns on one core. Otherwise this
/// uses all cores, with the same result on any number of them.
Plan negotiate(const Problem &problem, double rounds, Random random, const Deadline &deadline);

} // namespace tl
