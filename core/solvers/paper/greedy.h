#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's Greedy. It takes the heaviest candidate that still fits, until none does, and then repairs the
/// plan. A *candidate* is a pair of a possible start and a possible end of an entry. The problem must have
/// the basic form.
Plan solveGreedy(const Problem &problem, const Deadline &deadline);

} // namespace tl
