#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's PLS, which is Pullan's phased local search on the conflict graph of the candidates. A repair
/// follows it. The problem must have the basic form, and no k.
Plan solvePhasedLocalSearch(const Problem &problem, Random random, const Deadline &deadline);

} // namespace tl
