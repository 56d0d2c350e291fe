#include "core/solvers/proof_task.h"

namespace tl {

std::vector<ComponentProof> proofsStartingFrom(std::vector<Plan> plans, const Strategies &strategies,
                                               const Random &random) {
  // The first search has used the branches of `random` from 0 upward, so the proofs take them from the top
  // down.
  std::vector<ComponentProof> components;
  components.reserve(strategies.size());
  for (std::size_t i = 0; i < strategies.size(); ++i)
    components.emplace_back(*strategies[i], std::move(plans[i]), random.branch(~i));
  return components;
}

Solution::Milestone milestoneOf(const std::vector<ComponentProof> &components, const ProofTask &task) {
  double value = task.fixedWorth;
  double bound = task.fixedWorth;
  for (const ComponentProof &component : components) {
    value += component.value();
    bound += component.bound();
  }
  return {.seconds = task.timer(),
          .totalWeight = value / kMillisecondsPerSecond,
          .upperBound = bound / kMillisecondsPerSecond};
}

std::vector<Plan> finishProofs(const std::vector<ComponentProof> &components, const ProofTask &task,
                               Solution &solution) {
  solution.milestones.push_back(milestoneOf(components, task));
  solution.upperBound = solution.milestones.back().upperBound;
  solution.optimal = std::ranges::all_of(components, &ComponentProof::isClosed);
  std::vector<Plan> plans;
  plans.reserve(components.size());
  for (const ComponentProof &component : components)
    plans.push_back(component.incumbent());
  return plans;
}

} // namespace tl
