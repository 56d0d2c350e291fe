#pragma once

#include "core/solvers/strategies/late_start_strategy.h"

namespace tl {

/// The strategy for the paper's AM3 without k, where there are many labels and each has many neighbours.
/// Every run starts with a brief negotiation, which does sooner what the hot part of annealing would do.
class CrowdStrategy : public LateStartStrategy {
public:
  /// Whether such a problem is crowded enough.
  static bool suits(const Problem &problem);

  explicit CrowdStrategy(const Problem &problem) : LateStartStrategy(problem) {}

  double searchDuration() const override;

protected:
  Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const override;
};

} // namespace tl
