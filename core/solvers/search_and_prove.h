#pragma once

#include "core/solvers/proof_task.h"

namespace tl {

/// Automatic and Exact: does the first search, and then closes the gap between its plans and their bounds.
/// Returns one plan for each strategy, and writes the bound, the milestones and how the proof has ended into
/// `solution`.
std::vector<Plan> searchAndProve(const Strategies &strategies, const SolveOptions &options,
                                 const ProofTask &task, Solution &solution);

} // namespace tl
