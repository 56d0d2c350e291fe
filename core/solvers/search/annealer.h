#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The paper's AM3 without k.
inline bool isFreeToEnter(const Problem &problem) {
  return problem.isPlain && problem.rules.model == Model::AM3 && problem.rules.maxActive == 0;
}

/// The work, as Draft counts it, that one annealing run normally gets. It is linear in the length of a route.
double annealingWork(const Problem &problem);

struct AnnealingRun {
  enum class Heat { Hot, Warm, Mild, Cold };

  double work = 0;
  const Plan *start = nullptr;  ///< A valid plan to go on from.
  Heat heat = Heat::Hot;        ///< A cold run only goes uphill.
  std::vector<int> region = {}; ///< For `anneal`: the only visits that change, if any are given.
};

/// Simulated annealing over valid plans. A run that the deadline cuts off ends with a few moves uphill,
/// and so still returns a fair plan.
Plan anneal(const Problem &problem, const AnnealingRun &run, Random random, const Deadline &deadline);

/// Whether `annealInRegions` can share the problem out.
bool hasRegions(const Problem &problem);
/// One run on all cores, with the same result on any number of them. In each of many rounds, parts of the
/// problem that do not touch are annealed side by side, and the borders move from round to round.
Plan annealInRegions(const Problem &problem, const AnnealingRun &run, Random random,
                     const Deadline &deadline);

} // namespace tl
