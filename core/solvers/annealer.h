#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem.h"

namespace tl {

/// The work, as Draft counts it, that one annealing run normally gets. It is linear in the length of a route.
double annealingWork(const Problem &problem);

struct AnnealingPlan {
  double work = 0;
  const Schedule *start = nullptr; ///< A valid schedule to warm up again, in place of starting hot.
  /// From this second of the deadline's clock on, a run that is behind cools by the clock to end in time.
  double hurryFrom = 0;
};

/// Simulated annealing over valid schedules. Returns a valid one even if the deadline has passed.
Schedule anneal(const Problem &problem, const AnnealingPlan &plan, Random random, const Deadline &deadline);

} // namespace tl
