#pragma once

#include <algorithm>
#include <cmath>

namespace tl {

/// The step sizes of the event relaxation. They shrink from iteration to iteration, and the iterations come
/// in ever longer rounds, each of which ends with a bound.
class StepSizes {
public:
  /// The first two are shares of a multiplier's scale, for a row that has one label too many.
  struct Step {
    double penalty = 0;   ///< What the row charges on top of its multiplier, in this iteration alone.
    double size = 0;      ///< How far its multiplier rises.
    double averaging = 0; ///< The share that this iteration's choices get in the fractional plan.
  };

  int iterationsInRound() const { return std::min(kUsualRound, 4 + mIterations / 4) + mIterations / 50; }

  Step next() {
    const double decay = 1 / (1 + mIterations / kDecayIterations);
    ++mIterations;
    return {.penalty = mDamping * kFirstPenalty * std::sqrt(decay),
            .size = mDamping * kFirstSize * std::sqrt(decay),
            .averaging = kFirstAveraging * std::pow(decay, 0.75)};
  }

  /// A bound that has risen shows that the multipliers swing, and that they need smaller steps.
  void endRound(double bound) {
    mDamping = std::min(1.0, mDamping * (bound > mLastBound ? 0.8 : 1.08));
    mLastBound = bound;
  }

private:
  static constexpr double kFirstPenalty = 0.04;
  static constexpr double kFirstSize = 0.028;
  static constexpr double kFirstAveraging = 0.1;
  static constexpr int kUsualRound = 20;
  /// After so many iterations the decay is a half. More keep the steps large for longer, and converge later.
  static constexpr double kDecayIterations = 100;

  int mIterations = 0;
  double mLastBound = HUGE_VAL;
  double mDamping = 1;
};

} // namespace tl
