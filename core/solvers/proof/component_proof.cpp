#include "core/solvers/proof/component_proof.h"

#include "core/solvers/proof/checked_bound.h"
#include "core/solvers/search/recombine.h"

namespace tl {

ComponentProof::ComponentProof(Strategy &strategy, Plan start, Random random)
    : mStrategy(&strategy), mRandom(random), mIncumbent(std::move(start)),
      mValue(strategy.problem().worth(mIncumbent)) {
  const Problem &problem = strategy.problem();
  for (const VisitId visit : problem.visits.ids())
    mMostWorth += problem.mostWorth(visit);
  mBound = checkedBound(mMostWorth, mValue, mMostWorth);
  // A label that is alone has taken its best response, which is the optimum.
  if (problem.visitCount() == 1 && !problem.hasLimit() && problem.warmStart.empty())
    mBound = mValue;
}

void ComponentProof::offer(const Plan &plan) {
  mIncumbent = recombine(mStrategy->problem(), mIncumbent, plan);
  mValue = mStrategy->problem().worth(mIncumbent);
  mBound = checkedBound(mBound, mValue, mMostWorth);
}

void ComponentProof::lowerBoundTo(double bound) {
  mBound = checkedBound(std::min(mBound, bound), mValue, mMostWorth);
}

double ComponentProof::tighten(int round, double budget, const Deadline &deadline) {
  const Strategy::BoundResult result = mStrategy->tighten(
      {.round = round, .incumbent = mValue, .enough = provingBound(), .budget = budget, .random = mRandom},
      deadline);
  lowerBoundTo(result.bound);
  return result.work;
}

void ComponentProof::boundWithin(double work, const Deadline &deadline) {
  const Strategy::BoundRound round{
      .incumbent = mValue, .enough = provingBound(), .budget = HUGE_VAL, .random = mRandom, .work = work};
  lowerBoundTo(mStrategy->tighten(round, deadline).bound);
}

} // namespace tl
