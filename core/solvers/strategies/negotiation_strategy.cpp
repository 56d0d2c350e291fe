#include "core/solvers/strategies/negotiation_strategy.h"

#include "core/solvers/search/negotiation.h"
#include "core/solvers/search/recombine.h"

namespace tl {
namespace {

/// Annealing solves a problem with fewer visits as well, and sooner.
constexpr int kLeastVisitsToNegotiate = 15;
/// The rounds of a negotiation at full effort. More were measured to gain next to nothing.
constexpr double kUsualRounds = 1500;
/// The work of all those rounds, for each overlap of the problem. With no returns, showings change less
/// often.
constexpr double kWorkPerOverlapWithReturns = 100;
constexpr double kWorkPerOverlapWithoutReturns = 35;
/// The duration of a negotiation, for each unit of its work.
constexpr double kDurationOfNegotiation = 1.4;

} // namespace

bool NegotiationStrategy::canNegotiate(const Problem &problem) {
  // AM1 shows a presence whole or not at all, so the briefest overlap costs a whole label. A negotiation
  // raises its penalties too slowly to find that out.
  return problem.rules.model != Model::AM1 && problem.visitCount() >= kLeastVisitsToNegotiate;
}

bool NegotiationStrategy::suits(const Problem &problem) {
  return !problem.hasLimit() && canNegotiate(problem);
}

double NegotiationStrategy::mildAnnealingWork() const {
  constexpr double kUsualWork = 6e7;
  constexpr double kLeastPerVisit = 6e4;
  constexpr double kMostPerVisit = 3e5;
  const int visits = problem().visitCount();
  return std::clamp(kUsualWork, kLeastPerVisit * visits, kMostPerVisit * visits);
}

double NegotiationStrategy::searchWork() const {
  const double perOverlap =
      problem().rules.hasReturns() ? kWorkPerOverlapWithReturns : kWorkPerOverlapWithoutReturns;
  return perOverlap * double(problem().overlapCount()) + mildAnnealingWork();
}

double NegotiationStrategy::searchDuration() const {
  const double ofOtherRun = usesAllCores() ? 0 : kDurationOfAnnealing * annealingWork();
  return kDurationOfNegotiation * searchWork() + ofOtherRun;
}

Strategy::Start NegotiationStrategy::startOf(const SearchRun &run, const Random &random,
                                             const Deadline &deadline) const {
  if (!run.isLast)
    return ExtendedStrategy::startOf(run, random, deadline);
  return {.plan = negotiate(problem(), run.effort * kUsualRounds, random.branch(0), deadline),
          .work = run.effort * mildAnnealingWork(),
          .temperature = AnnealingRun::Temperature::Mild};
}

Strategy::Improver NegotiationStrategy::improver(const Plan &) const {
  return [this](const Plan &plan, const Attempt &attempt) {
    const SearchRun run{.isLast = true, .effort = attempt.effort};
    return recombine(problem(), plan, search(run, Random(attempt.random.next()), attempt.deadline));
  };
}

} // namespace tl
