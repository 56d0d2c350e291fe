#include "core/run/limits.h"

#include "core/os/system.h"

#include <algorithm>

namespace tl {
namespace {

/// Returns how many items fit into the free memory, but no more than `most` and no fewer than a thousand.
std::int64_t affordable(double most, double bytesEach) {
  return std::int64_t(std::clamp(os::freeMemory() / bytesEach, 1000.0, most));
}

std::int64_t mostOf(Quantity quantity) {
  // The bytes for each item cover the whole run, from building the instance to writing the result.
  switch (quantity) {
  case Quantity::Points:
    return affordable(2e6, 1500);
  case Quantity::Keyframes:
    return affordable(1e6, 1000);
  case Quantity::Conflicts:
    return affordable(5e6, 600);
  case Quantity::Overlaps:
    return affordable(2e7, 90);
  case Quantity::DurationSeconds:
    break;
  }
  return 100'000'000;
}

} // namespace

Limit::Limit(Quantity quantity, std::int64_t atMost)
    : mQuantity(quantity), mMost(std::min(atMost, mostOf(quantity))) {}

} // namespace tl
