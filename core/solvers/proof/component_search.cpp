#include "core/solvers/proof/component_search.h"

#include "core/solvers/proof/checked_bound.h"
#include "core/solvers/search/chains.h"
#include "core/solvers/search/recombine.h"

namespace tl {

ComponentSearch::ComponentSearch(const Problem &problem, Plan start, Random random)
    : mProblem(&problem), mRandom(random), mBest(std::move(start)), mValue(problem.worth(mBest)) {
  for (int visit = 0; visit < problem.visitCount(); ++visit)
    mMostWorth += problem.mostWorth(visit);
  mBound = checkedBound(mMostWorth, mValue, mMostWorth);
  // A label that is alone has taken its best course.
  if (problem.visitCount() == 1 && problem.rules.maxActive == 0 && problem.known.empty())
    mBound = mValue;
}

void ComponentSearch::offer(const Plan &plan) {
  mBest = recombine(*mProblem, mBest, plan);
  mValue = mProblem->worth(mBest);
  mBound = checkedBound(mBound, mValue, mMostWorth);
}

void ComponentSearch::lowerUpperBound(double bound) {
  mBound = checkedBound(std::min(mBound, bound), mValue, mMostWorth);
}

double ComponentSearch::tighten(int round, double budget, const Deadline &deadline) {
  constexpr int kFirstMoves = 200;
  constexpr int kLeastMovesInFrames = 70; // There, moves themselves take longer and longer.
  if (!mProblem->isPlain && !deadline.passed()) {
    if (!mFrames)
      mFrames = std::make_unique<FrameRelaxation>(*mProblem, mRandom);
    const double before = mFrames->work();
    mFrames->tighten(std::clamp(mFrames->moves() / 3, kLeastMovesInFrames, 4 * kFirstMoves),
                     mValue * (1 + kTolerance), deadline);
    lowerUpperBound(mFrames->bound());
    return mFrames->work() - before;
  }
  // Setting up and narrowing do not stop at a deadline, so they may pass it by this much.
  constexpr double kSecondsOfGrace = 0.3;
  const double setUpSeconds = Relaxation::setUpWork(*mProblem) / kWorkPerCoreSecond;
  const double secondsNeeded = std::max(0.0, setUpSeconds - kSecondsOfGrace);
  if (!mProblem->isPlain || secondsNeeded > budget / kWorkPerSecond / 2 ||
      deadline.passesWithin(secondsNeeded))
    return 0;
  if (!mRelaxation)
    mRelaxation = std::make_unique<Relaxation>(*mProblem, mRandom, deadline.control());
  const int moves = kFirstMoves << unsigned(std::min(round, 3));
  mRelaxation->tighten(moves, mValue * (1 + kTolerance), deadline);
  lowerUpperBound(mRelaxation->bound());
  if (!isClosed() && !deadline.passesWithin(secondsNeeded))
    mRelaxation->narrow(mValue);
  return double(moves) * mRelaxation->choices().variableCount();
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
