#include "core/solvers/strategies/strategy.h"

#include "core/solvers/search/mender.h"
#include "core/solvers/search/recombine.h"

namespace tl {

Strategy::Start Strategy::startOf(const SearchRun &run, const Random &, const Deadline &) const {
  return {.work = run.work};
}

Plan Strategy::search(const SearchRun &run, const Random &random, const Deadline &deadline) const {
  return annealFrom(startOf(run, random, deadline), random, deadline);
}

Plan Strategy::annealFrom(Start start, const Random &random, const Deadline &deadline) const {
  start.plan = start.plan.empty() ? mProblem.warmStart : mergedWithWarmStart(mProblem, start.plan, random);
  const AnnealingRun annealing{.work = start.work,
                               .start = start.plan.empty() ? nullptr : &start.plan,
                               .temperature = start.temperature};
  const Plan plan = usesAllCores() ? annealInRegions(mProblem, mTuning, annealing, random, deadline)
                                   : anneal(mProblem, mTuning, annealing, random, deadline);
  return mergedWithWarmStart(mProblem, plan, random);
}

Plan Strategy::reanneal(const Plan &incumbent, const Plan &start, double effort,
                        const Attempt &attempt) const {
  const AnnealingRun run{
      .work = annealingWork() * effort, .start = &start, .temperature = AnnealingRun::Temperature::Warm};
  return recombine(mProblem, incumbent,
                   anneal(mProblem, mTuning, run, Random(attempt.random.next()), attempt.deadline));
}

} // namespace tl
