#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's Greedy: takes the heaviest candidate that still fits, until none does. Then repairs.
Schedule solveGreedy(const Problem &problem, const Deadline &deadline);

} // namespace tl
