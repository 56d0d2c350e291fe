#pragma once

#include "core/solvers/solve.h"
#include "tests/support/number_checks.h"

namespace tl::test {

/// Returns how many seeds a random test tries. The variable TL_SEEDS can ask for more than usual.
inline int seedCount(int usual) {
  return std::max(usual, qEnvironmentVariableIntValue("TL_SEEDS"));
}

inline Control onThreads(int threads) {
  return {.isCancelled = {}, .onProgress = {}, .threads = threads};
}

/// Solves with a clock that stands at 0. The time limit then only sizes the searches, and no machine is too
/// slow.
inline Solution solveUntimed(const Instance &instance, const SolveOptions &options,
                             const Control &control = onThreads(1)) {
  return solveWithTimer(instance, options, control, [] { return 0.0; });
}

/// Solves with CBC at hand, and with all the work that the searches usually get.
inline Solution solveFully(const Instance &instance, const Rules &rules, Solver solver, int threads = 1) {
  return solveUntimed(instance,
                      {.rules = rules, .solver = solver, .timeLimit = 1000, .workerPath = TL_WORKER},
                      onThreads(threads));
}

} // namespace tl::test
