#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's IntGraph. In each round it takes a heaviest set of entries that are disjoint in time, and
/// drops or shortens those that are in conflict with it. `rounds` is k, or 0 to go on until no entry is left.
/// The problem must have the basic form.
Plan solveIntervalGraph(const Problem &problem, int rounds, const Deadline &deadline);

} // namespace tl
