#include "core/solvers/strategies/priced_limit_strategy.h"

#include "core/solvers/search/negotiation.h"

namespace tl {
namespace {

/// The rounds of one run at full effort. On drives, 1,500 gained at most 0.3% over 500.
constexpr double kRoundsUnderLimit = 800;
/// The work of one round for each visit. Few labels are shown, so the overlaps count only while the grid is
/// made.
constexpr double kWorkPerVisitAndRound = 25;
constexpr double kWorkPerOverlapForGrid = 5;

} // namespace

bool PricedLimitStrategy::suits(const Problem &problem) {
  return problem.hasLimit() && problem.rules.changeCost > 0 && canNegotiate(problem);
}

double PricedLimitStrategy::searchWork() const {
  const double ofNegotiation = kRoundsUnderLimit * kWorkPerVisitAndRound * problem().visitCount() +
                               kWorkPerOverlapForGrid * double(problem().overlapCount());
  return kRuns * ofNegotiation + mildAnnealingWork();
}

Strategy::Start PricedLimitStrategy::startOf(const SearchRun &run, const Random &random,
                                             const Deadline &deadline) const {
  return {.plan = negotiate(problem(), run.effort * kRoundsUnderLimit, random.branch(0), deadline),
          .work = run.effort * mildAnnealingWork() / kRuns,
          .temperature = AnnealingRun::Temperature::Mild};
}

} // namespace tl
