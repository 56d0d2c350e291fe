#pragma once

#include "core/solvers/first_search.h"
#include "core/solvers/solve.h"

namespace tl {

/// What Automatic and Exact are to do, beyond their options.
struct ProofTask {
  double effort = 1;     ///< The share of its usual work that the first search gets.
  double fixedWorth = 0; ///< The worth of the pins outside the components, in weight × milliseconds.
  const Deadline &deadline;
  const Deadline::Timer &timer;
};

/// Automatic and Exact: does the first search, and then closes the gap between its plans and their bounds.
/// Returns one plan for each strategy, and writes the bound, the milestones and how the proof has ended into
/// `solution`.
std::vector<Plan> searchAndProve(const Strategies &strategies, const SolveOptions &options,
                                 const ProofTask &task, Solution &solution);

} // namespace tl
