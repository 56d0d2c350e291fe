#pragma once

#include "core/solvers/strategies/extended_strategy.h"

namespace tl {

/// The strategy for most films: places or returns, in AM2 or AM3 without k. The last run is a negotiation,
/// which a mild annealing polishes. To improve a plan it does such a run anew, as that gains more than
/// annealing from a good plan does.
class NegotiationStrategy : public ExtendedStrategy {
public:
  /// Whether a negotiation is the best search for a problem of the extended form.
  static bool suits(const Problem &problem);

  /// An attempt at a better plan starts from nothing here, so even the first one gets the full effort.
  explicit NegotiationStrategy(const Problem &problem)
      : ExtendedStrategy(problem, /*firstImprovementEffort=*/1) {}

  double searchWork() const override;
  double searchDuration() const override;
  Improver improver(const Plan &incumbent) const override;

protected:
  /// Whether the problem's model and size let a negotiation do well, with or without a k.
  static bool canNegotiate(const Problem &problem);

  /// Returns the work of the mild annealing. More polishes finer, and a small problem can afford more for
  /// each visit.
  double mildAnnealingWork() const;
  Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const override;
};

} // namespace tl
