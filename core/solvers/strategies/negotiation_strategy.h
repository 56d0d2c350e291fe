#pragma once

#include "core/solvers/search/negotiation.h"
#include "core/solvers/strategies/extended_strategy.h"

#include <mutex>

namespace tl {

/// The strategy for most films: places or returns, in AM2 or AM3, with or without k. Each run is a
/// negotiation, which a mild annealing polishes. To improve a plan, it negotiates again from that plan, and
/// takes the parts that have become better.
class NegotiationStrategy : public ExtendedStrategy {
public:
  /// Whether a negotiation is the best search for a problem of the extended form.
  static bool suits(const Problem &problem);

  /// A short negotiation seldom beats a good plan anywhere, so even the first attempt gets the full effort.
  explicit NegotiationStrategy(const Problem &problem)
      : ExtendedStrategy(problem, /*firstImprovementEffort=*/1) {}

  double searchWork() const override;
  double searchDuration() const override { return searchWork(); }
  double setUpDuration() const override { return Negotiator::workToPrepare(problem()); }
  Improver improver(const Plan &incumbent) const override;

protected:
  Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const override;

private:
  /// Returns the usual work of the negotiation in one run.
  double negotiationWork() const;
  /// Returns the usual work of the mild annealing in one run.
  double polishWork() const;
  /// Returns the start of the mild annealing that follows a negotiation of this effort.
  Start polishOf(Plan negotiated, double effort) const;
  const Negotiator &negotiator(const Control &control) const;

  /// The first run that needs the negotiator makes it, and the others wait for that.
  mutable std::mutex mNegotiatorMutex;
  mutable std::optional<Negotiator> mNegotiator;
};

} // namespace tl
