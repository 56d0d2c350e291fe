#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's PLS: Pullan's phased local search on the conflict graph of the candidates, then saturation and
/// repair. It has no k.
Schedule solvePhasedLocalSearch(const Problem &problem, Random random, const Deadline &deadline);

} // namespace tl
