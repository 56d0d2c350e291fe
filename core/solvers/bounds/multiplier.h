#pragma once

#include "core/solvers/bounds/step_sizes.h"

namespace tl {

/// The Lagrange multiplier of one row of the event relaxation. It follows the augmented Lagrangian method:
/// the multiplier moves with the row's violation, and the *price* that labels pay is the multiplier plus a
/// penalty for that violation.
struct Multiplier {
  double scale = 0; ///< A price of about this size matters to this row's labels.
  double value = 0;
  double sumOfPrices = 0; ///< The prices of this round's iterations add up to this.
  double bestPrice = 0;   ///< The best bound was found at this price.
  int idleRounds = 0;     ///< The price has been 0 for this many rounds in a row.

  /// Takes one step, and returns the price. `violation` is how far the fractional plan exceeds the row's
  /// limit.
  double update(double violation, const StepSizes::Step &step) {
    // A multiplier can fall only slowly, so a row that is violated many times over must not throw it far up.
    constexpr double kMostViolation = 0.6;
    violation = std::min(violation, kMostViolation);
    value = std::max(0.0, value + step.size * scale * violation);
    const double price = std::max(0.0, value + step.penalty * scale * violation);
    sumOfPrices += price;
    return price;
  }
  /// Returns the mean price of the round, which gives a much better bound than any single one.
  double endRound(int iterations) {
    const double mean = sumOfPrices / std::max(1, iterations);
    sumOfPrices = 0;
    idleRounds = mean > 0 ? 0 : idleRounds + 1;
    return mean;
  }
};

} // namespace tl
