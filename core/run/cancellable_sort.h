#pragma once

#include "core/run/control.h"

#include <algorithm>

namespace tl {

/// A stable sort for lists so long that a cancel must not wait for it. Throws Cancelled.
template <typename Items, typename Less>
void cancellableSort(Items &items, const Control &control, Less less) {
  constexpr unsigned kComparisonsPerCheck = 1U << 18U;
  unsigned comparisons = 0;
  std::stable_sort(items.begin(), items.end(), [&](const auto &a, const auto &b) {
    if (++comparisons % kComparisonsPerCheck == 0)
      control.throwIfCancelled();
    return less(a, b);
  });
}

} // namespace tl
