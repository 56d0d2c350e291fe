#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// A valid plan for each problem that keeps all it can of earlier showings, which need not be valid. Only
/// labels that were displaced look for new room, and only hidden ones take what is free. The problems are
/// left as they were. `budget` is the most work for searches among those labels.
std::vector<Plan> revise(std::vector<Problem> &problems, const Instance &instance, const Rules &rules,
                         const Showings &showings, double budget, const Random &random,
                         const Deadline &deadline);

} // namespace tl
