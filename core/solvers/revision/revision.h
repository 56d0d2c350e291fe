#pragma once

#include "core/model/schedule.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// Returns a valid plan for each problem that keeps all it can of the previous showings, which need not be
/// valid. Only labels that were displaced look for a new place or time, and only hidden ones take what is
/// free. `budget` is the most work for searches among those labels. The problems are changed meanwhile, but
/// are left as they were.
std::vector<Plan> revise(std::vector<Problem> &problems, const Instance &instance, const Rules &rules,
                         const Showings &previous, double budget, const Random &random,
                         const Deadline &deadline);

} // namespace tl
