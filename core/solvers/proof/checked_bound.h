#pragma once

#include <algorithm>
#include <stdexcept>

namespace tl {

/// Returns the bound, raised to a valid plan's total if only rounding has left it below that. A bound that is
/// lower still is wrong, and would pass for a proof, so this throws std::logic_error. `mostWorth` is the
/// worth of all labels together, which gives the size of the numbers that were rounded. So does a total
/// that demands have made negative.
inline double checkedBound(double bound, double total, double mostWorth) {
  constexpr double kRounding = 1e-8;
  // The comparison is negated so that it also rejects a NaN.
  if (!(bound >= total - kRounding * std::max(mostWorth, -total)))
    throw std::logic_error("a solver returned a bound below its schedule's total");
  return std::max(bound, total);
}

} // namespace tl
