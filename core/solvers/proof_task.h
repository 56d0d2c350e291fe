#pragma once

#include "core/solvers/first_search.h"
#include "core/solvers/proof/component_proof.h"
#include "core/solvers/solve.h"

// This is what the solvers that give a bound have in common.
namespace tl {

/// What Automatic and Exact are to do, beyond their options.
struct ProofTask {
  double effort = 1;     ///< The share of its usual work that the first search gets.
  double fixedWorth = 0; ///< The worth of the pins outside the components, in weight × milliseconds.
  const Deadline &deadline;
  const Deadline::Timer &timer;
};

/// Returns a proof for each strategy, which starts from the plan of the first search. `random` is the one
/// that this search was given.
std::vector<ComponentProof> proofsStartingFrom(std::vector<Plan> plans, const Strategies &strategies,
                                               const Random &random);

Solution::Milestone milestoneOf(const std::vector<ComponentProof> &components, const ProofTask &task);

/// Writes the last milestone, the bound and whether it is met into `solution`. Returns the best plans.
std::vector<Plan> finishProofs(const std::vector<ComponentProof> &components, const ProofTask &task,
                               Solution &solution);

} // namespace tl
