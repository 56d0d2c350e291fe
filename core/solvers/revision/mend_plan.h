#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// What is wrong with a previous plan.
struct PlanFaults {
  std::vector<VisitId>
      visits;       ///< The visits that may break a rule, in the order in which they are to be mended.
  SpanSet overfull; ///< The times at which it showed more than k labels.
};

/// The revision of one component. Returns a valid plan that changes as little of `start` as it can. The
/// problem must have its `previous`, and `start` must keep k. `mostWork` limits the search that follows if
/// many labels have moved.
Plan mendPlan(const Problem &problem, const Plan &start, const PlanFaults &faults, double mostWork,
              const Random &random, const Deadline &deadline);

} // namespace tl
