#include "core/solvers/strategies/limit_strategy.h"

#include "core/solvers/search/rounding.h"

namespace tl {
namespace {

/// How the work of the last run is shared.
constexpr double kShareOfRelaxation = 0.4;
constexpr double kShareOfAnnealing = 0.6;
constexpr int kMostIterationsForStart = 1500;

/// Returns an empty plan if the work is too little to set a relaxation up.
std::vector<FractionalShowing> fractionalPlanWithin(double work, const Problem &problem, Random random,
                                                    const Deadline &deadline) {
  if (EventRelaxation::setUpWork(problem) > work || deadline.passed())
    return {};
  EventRelaxation relaxation(problem, random, deadline.control());
  relaxation.tighten(std::min(kMostIterationsForStart, relaxation.iterationsWithin(work)), 0, deadline);
  return relaxation.fractionalPlan();
}

} // namespace

Strategy::Start LimitStrategy::startOf(const SearchRun &run, const Random &random,
                                       const Deadline &deadline) const {
  if (!run.isLast)
    return BasicStrategy::startOf(run, random, deadline);
  std::vector<FractionalShowing> fractional =
      fractionalPlanWithin(run.work * kShareOfRelaxation, problem(), random, deadline);
  return {.plan = roundedPlan(problem(), std::move(fractional), FreeShare::All),
          .work = run.work * kShareOfAnnealing,
          .temperature = AnnealingRun::Temperature::Warm};
}

} // namespace tl
