#include "core/solvers/proof/component_search.h"

#include "core/solvers/recombine.h"

namespace tl {

ComponentSearch::ComponentSearch(const Problem &problem, Schedule start, Random random)
    : mProblem(&problem), mRandom(random), mBest(std::move(start)), mValue(problem.worth(mBest)) {
  for (int p = 0; p < problem.size(); ++p) {
    double most = 0;
    for (const Span room : problem.rooms[p])
      most = std::max(most, problem.worth(p, room));
    mBound += most;
  }
}

void ComponentSearch::offer(const Schedule &schedule) {
  mBest = recombine(*mProblem, mBest, schedule);
  mValue = mProblem->worth(mBest);
}

void ComponentSearch::tighten(int iterations, const Deadline &deadline) {
  if (!Relaxation::hasTimeFor(*mProblem, deadline))
    return;
  if (!mRelaxation)
    mRelaxation = std::make_unique<Relaxation>(*mProblem, mRandom, deadline.control());
  mRelaxation->tighten(iterations, mValue * (1 + kTolerance), deadline);
  lowerBound(mRelaxation->bound());
  if (!isClosed() && Relaxation::hasTimeFor(*mProblem, deadline))
    mRelaxation->narrow(mValue);
}

} // namespace tl
