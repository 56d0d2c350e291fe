#include "core/solvers/strategies/crowd_strategy.h"

#include "core/solvers/search/negotiation.h"

namespace tl {
namespace {

/// With fewer visits or fewer conflicts, hot annealing does as well.
constexpr int kLeastVisitsOfCrowd = 150;
constexpr std::size_t kLeastLinksPerVisit = 20;
/// The rounds of the negotiation. More give a better start, and leave less time.
constexpr double kBriefRounds = 90;
/// The share of its usual work that the annealing gets after that.
constexpr double kWorkAfterBriefRounds = 0.38;
/// The duration of the search, for each unit of the work that annealing alone would take.
constexpr double kDurationInCrowd = 0.35;

} // namespace

bool CrowdStrategy::suits(const Problem &problem) {
  return problem.visitCount() >= kLeastVisitsOfCrowd &&
         problem.linkCount() >= kLeastLinksPerVisit * problem.visits.size();
}

double CrowdStrategy::searchDuration() const {
  return kDurationInCrowd * searchWork();
}

Strategy::Start CrowdStrategy::startOf(const SearchRun &run, const Random &random,
                                       const Deadline &deadline) const {
  const double work = run.effort * kBriefRounds * Negotiator::workOfRound(problem());
  return {.plan = Negotiator(problem(), deadline.control()).negotiate(work, random.branch(0), deadline),
          .work = run.work * kWorkAfterBriefRounds,
          .temperature = AnnealingRun::Temperature::Warm};
}

} // namespace tl
