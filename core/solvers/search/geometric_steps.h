#pragma once

#include <cmath>

namespace tl {

/// Returns a setting that goes from `first` to `last` by equal factors, while `progress` runs from 0 to 1.
inline double geometricallyBetween(double first, double last, double progress) {
  return first * std::pow(last / first, progress);
}

} // namespace tl
