#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's IntGraph: in each round, takes a heaviest set of presences that are disjoint in time, and
/// drops or shortens those in conflict with it. `rounds` is k, or 0 to go on until none is left.
Schedule solveIntervalGraph(const Problem &problem, int rounds, const Deadline &deadline);

} // namespace tl
