#pragma once

#include <algorithm>
#include <stdexcept>

namespace tl {

/// A bound, raised to a valid schedule's total if only rounding has left it below. Lower than that it is
/// wrong, and would pass for a proof, so this throws std::logic_error. `mostWorth` is that of all labels
/// together, which is the size of the numbers that were rounded.
inline double checkedBound(double bound, double total, double mostWorth) {
  constexpr double kRounding = 1e-8;
  if (!(bound >= total - kRounding * mostWorth))
    throw std::logic_error("a solver returned a bound below its schedule's total");
  return std::max(bound, total);
}

} // namespace tl
