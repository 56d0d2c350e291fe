#include "core/solvers/proof/component_search.h"

#include "core/solvers/search/recombine.h"

namespace tl {

ComponentSearch::ComponentSearch(const Problem &problem, Plan start, Random random)
    : mProblem(&problem), mRandom(random), mBest(std::move(start)), mValue(problem.worth(mBest)) {
  for (int visit = 0; visit < problem.visitCount(); ++visit)
    mBound += problem.mostWorth(visit);
  // A label that is alone has taken its best course.
  if (problem.visitCount() == 1 && problem.rules.maxActive == 0 && problem.known.empty())
    mBound = mValue;
}

void ComponentSearch::offer(const Plan &plan) {
  mBest = recombine(*mProblem, mBest, plan);
  mValue = mProblem->worth(mBest);
}

void ComponentSearch::tighten(int iterations, const Deadline &deadline) {
  if (!Relaxation::hasTimeFor(*mProblem, deadline))
    return;
  if (!mProblem->isPlain) {
    if (!mFrames)
      mFrames = std::make_unique<FrameRelaxation>(*mProblem, mBest, mRandom);
    mFrames->tighten(iterations, mValue * (1 + kTolerance), deadline);
    lowerUpperBound(mFrames->bound());
    return;
  }
  if (!mRelaxation)
    mRelaxation = std::make_unique<Relaxation>(*mProblem, mRandom, deadline.control());
  mRelaxation->tighten(iterations, mValue * (1 + kTolerance), deadline);
  lowerUpperBound(mRelaxation->bound());
  if (!isClosed() && Relaxation::hasTimeFor(*mProblem, deadline))
    mRelaxation->narrow(mValue);
}

const Choices *ComponentSearch::choicesWithin(int mostVariables, const Control &control) {
  // Overlaps share their starts and ends, but not by this many.
  if (mFrames && !mAllChoices &&
      mProblem->blocked.items().size() + mProblem->links.items().size() <= 8 * std::size_t(mostVariables))
    mAllChoices = std::make_unique<Choices>(*mProblem, control);
  const Choices *choices = mRelaxation ? &mRelaxation->choices() : mAllChoices.get();
  return choices && choices->variableCount() <= mostVariables ? choices : nullptr;
}

std::vector<Row> ComponentSearch::pricedRows() const {
  return mRelaxation ? mRelaxation->pricedRows() : mFrames ? mFrames->pricedRows() : std::vector<Row>();
}

} // namespace tl
