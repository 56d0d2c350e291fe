#pragma once

#include <algorithm>

namespace tl {

/// What a row of a relaxation charges. It follows an augmented Lagrangian: a lasting part moves with how far
/// the fractional schedule breaks the row, and that excess asks for more on top.
struct Price {
  double scale = 0; ///< The size of a price that matters to this row's labels.
  double base = 0;
  double sum = 0; ///< Of the prices asked since the last bound.
  double best = 0;
  int idleRounds = 0;

  /// Returns the price to ask.
  double move(double excess, double pull, double step) {
    // A price can fall only slowly, so a row that is broken many times over must not throw it far up.
    excess = std::min(excess, 0.6);
    base = std::max(0.0, base + step * scale * excess);
    const double asked = std::max(0.0, base + pull * scale * excess);
    sum += asked;
    return asked;
  }
  /// The mean of a round's prices is much better than any one of them.
  double endRound(int moves) {
    const double mean = sum / std::max(1, moves);
    sum = 0;
    idleRounds = mean > 0 ? 0 : idleRounds + 1;
    return mean;
  }
};

} // namespace tl
