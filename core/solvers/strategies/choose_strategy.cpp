#include "core/solvers/strategies/choose_strategy.h"

#include "core/solvers/strategies/crowd_strategy.h"
#include "core/solvers/strategies/independent_set_strategy.h"
#include "core/solvers/strategies/limit_strategy.h"
#include "core/solvers/strategies/negotiation_strategy.h"

namespace tl {

std::unique_ptr<Strategy> strategyFor(const Problem &problem) {
  if (problem.form == Problem::Form::Extended) {
    if (NegotiationStrategy::suits(problem))
      return std::make_unique<NegotiationStrategy>(problem);
    return std::make_unique<ExtendedStrategy>(problem);
  }
  if (problem.hasLimit())
    return std::make_unique<LimitStrategy>(problem);
  if (problem.rules.model == Model::AM1)
    return std::make_unique<IndependentSetStrategy>(problem);
  if (problem.rules.model == Model::AM2)
    return std::make_unique<BasicStrategy>(problem);
  if (CrowdStrategy::suits(problem))
    return std::make_unique<CrowdStrategy>(problem);
  return std::make_unique<LateStartStrategy>(problem);
}

Strategies strategiesFor(const std::vector<Problem> &problems) {
  Strategies strategies;
  strategies.reserve(problems.size());
  for (const Problem &problem : problems)
    strategies.push_back(strategyFor(problem));
  return strategies;
}

} // namespace tl
