#pragma once

#include <algorithm>
#include <cmath>

namespace tl {

/// How boldly a relaxation moves its prices: ever less, in ever longer rounds that each end with a bound.
class Pace {
public:
  struct Stride {
    double pull = 0;  ///< The share of its scale that a row asks for more, if one label breaks it.
    double step = 0;  ///< The share by which its lasting price rises.
    double blend = 0; ///< How much of each new choice the fractional schedule takes in.
  };

  Pace(Stride first, int usualRound) : mFirst(first), mUsualRound(usualRound) {}

  bool hasBegun() const { return mMoves > 0; }
  int movesInRound() const { return std::min(mUsualRound, 4 + mMoves / 4) + mMoves / 50; }

  Stride next() {
    constexpr double kSettlingMoves = 100; // More keep the steps bold for longer, and settle later.
    const double fineness = 1 / (1 + mMoves++ / kSettlingMoves);
    return {mDamping * mFirst.pull * std::sqrt(fineness), mDamping * mFirst.step * std::sqrt(fineness),
            mFirst.blend * std::pow(fineness, 0.75)};
  }

  /// Prices that swing do not lower the bound, and need smaller steps.
  void endRound(double bound) {
    mDamping = std::min(1.0, mDamping * (bound > mLastBound ? 0.8 : 1.08));
    mLastBound = bound;
  }

private:
  Stride mFirst;
  int mUsualRound;
  int mMoves = 0;
  double mLastBound = HUGE_VAL;
  double mDamping = 1;
};

} // namespace tl
