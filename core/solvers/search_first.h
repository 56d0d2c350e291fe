#pragma once

#include "core/solvers/proof_task.h"

namespace tl {

/// All searches together are sized for at most this share of the time limit. The rest is for the bound, and a
/// margin for a slower machine.
constexpr double kShareOfLimitForSearchFirst = 0.7;

/// Automatic where a plan is wanted soon: it searches until the plans stop improving, and then spends a
/// little on a first bound. It never starts CBC. The arguments and the result are those of `searchAndProve`.
std::vector<Plan> searchFirst(const Strategies &strategies, const SolveOptions &options,
                              const ProofTask &task, Solution &solution);

} // namespace tl
