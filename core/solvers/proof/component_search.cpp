#include "core/solvers/proof/component_search.h"

#include "core/solvers/recombine.h"

namespace tl {
namespace {

/// Setting up and narrowing cannot be interrupted, and take about this long.
constexpr double kSecondsPerLink = 2.5e-7;

} // namespace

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
  const Deadline lastStart = deadline.at(deadline.limit() + 0.3 - kSecondsPerLink * double(mProblem->links.items().size()));
  if (lastStart.passed() || deadline.passed())
    return;
  if (!mRelaxation)
    mRelaxation = std::make_unique<Relaxation>(*mProblem, mRandom, deadline.control());
  mRelaxation->tighten(iterations, mValue * (1 + kTolerance), deadline);
  lowerBound(mRelaxation->bound());
  if (!isClosed() && !lastStart.passed() && !deadline.passed())
    mRelaxation->narrow(mValue);
}

} // namespace tl
