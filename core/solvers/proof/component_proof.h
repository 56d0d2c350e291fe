#pragma once

#include "core/solvers/strategies/strategy.h"

namespace tl {

/// The best plan and the best bound of one component, while the two close in on each other. The best plan so
/// far is called the *incumbent*.
class ComponentProof {
public:
  /// The strategy must outlive this. `start` is a valid plan.
  ComponentProof(Strategy &strategy, Plan start, Random random);

  Strategy &strategy() const { return *mStrategy; }
  const Plan &incumbent() const { return mIncumbent; }
  /// Returns the worth of the incumbent.
  double value() const { return mValue; }
  double bound() const { return isClosed() ? mValue : mBound; }
  /// Returns how far the bound lies above the incumbent, in weight × milliseconds.
  double absoluteGap() const { return bound() - mValue; }
  /// Whether the incumbent is proven to be optimal.
  bool isClosed() const { return mBound <= provingBound(); }

  /// Takes whatever is better in a valid plan. This and the next two throw std::logic_error if the bound then
  /// lies below the value.
  void offer(const Plan &plan);
  void lowerBoundTo(double bound);
  /// Lets the strategy work on the bound for one round, and returns that work. `budget` is the work that the
  /// whole time limit stands for.
  double tighten(int round, double budget, const Deadline &deadline);
  /// Lowers the bound in a single round, which takes about this much work.
  void boundWithin(double work, const Deadline &deadline);

private:
  /// A bound within this share of the value counts as a proof.
  static constexpr double kTolerance = 1e-9;

  double provingBound() const { return mValue * (mValue < 0 ? 1 - kTolerance : 1 + kTolerance); }

  Strategy *mStrategy;
  Random mRandom;
  Plan mIncumbent;
  double mValue;
  double mMostWorth = 0; ///< The worth if every label were shown all the time.
  double mBound = 0;
};

} // namespace tl
