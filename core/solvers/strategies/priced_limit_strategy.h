#pragma once

#include "core/solvers/strategies/negotiation_strategy.h"

namespace tl {

/// The strategy for a few calm labels: places or returns, a limit k, and a cost of changes. Nearly every good
/// showing is then a whole presence, and the task is to choose them so that k heavy labels are shown at most
/// times. Prices on the slots do that far sooner than annealing, so every run is a negotiation.
class PricedLimitStrategy : public NegotiationStrategy {
public:
  static bool suits(const Problem &problem);

  using NegotiationStrategy::NegotiationStrategy;

  double searchWork() const override;
  double searchDuration() const override { return searchWork(); }

protected:
  Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const override;
};

} // namespace tl
