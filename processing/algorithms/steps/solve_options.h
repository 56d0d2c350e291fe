#pragma once

#include "core/solvers/solve.h"
#include "processing/run/parameters.h"
#include "processing/run/run.h"

namespace tl {

/// PACE, MODEL, and the limits.
void declareRules(const Parameters &parameters);
/// MAX_ACTIVE, MIN_DURATION, MIN_HIDDEN, RETURN_AFTER and RETURN_COST.
void declareLimits(const Parameters &parameters);
/// TIME_LIMIT, SEED and TARGET_GAP.
void declareEffort(const Parameters &parameters);

/// An algorithm with no MODEL or SOLVER gets the default.
Rules readRules(const Run &run);
SolveOptions readSolveOptions(const Run &run);

} // namespace tl
