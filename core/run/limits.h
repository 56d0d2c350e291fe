#pragma once

#include <cstdint>
#include <stdexcept>

namespace tl {

enum class Quantity { Points, Keyframes, Conflicts, DurationSeconds, Overlaps };

struct LimitExceeded : std::runtime_error {
  LimitExceeded(Quantity exceeded, std::int64_t most)
      : std::runtime_error("a size limit is exceeded"), quantity(exceeded), limit(most) {}
  Quantity quantity;
  std::int64_t limit;
};

/// The most of a quantity that a run accepts. Where memory is short, it is lower than the manual says.
class Limit {
public:
  explicit Limit(Quantity quantity, std::int64_t atMost = INT64_MAX);

  double most() const { return double(mMost); }
  /// Throws LimitExceeded if the amount is too large, or is not a number.
  void check(double amount) const {
    if (!(amount <= double(mMost)))
      throw LimitExceeded(mQuantity, mMost);
  }

private:
  Quantity mQuantity;
  std::int64_t mMost;
};

} // namespace tl
