#pragma once

#include "core/solvers/strategies/basic_strategy.h"

namespace tl {

/// The strategy for the paper's AM1 without k. Each visit is shown whole or not at all, so a plan is an
/// independent set of the conflict graph. A search for such sets takes the place of annealing, both to start
/// and to improve.
class IndependentSetStrategy : public BasicStrategy {
public:
  explicit IndependentSetStrategy(const Problem &problem) : BasicStrategy(problem) {}

  bool usesAllCores() const override;
  /// The search takes none of the time limit, since its work is small and fixed, and it has a good set at any
  /// moment.
  double searchDuration() const override { return 0; }
  Plan search(const SearchRun &run, const Random &random, const Deadline &deadline) const override;
  Improver improver(const Plan &incumbent) const override;
};

} // namespace tl
