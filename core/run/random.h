#pragma once

#include <cstdint>

namespace tl {

/// The random generator SplitMix64, with distributions of our own. The standard distributions differ between
/// libraries, and a seed must mean the same everywhere.
class Random {
public:
  explicit Random(std::uint64_t seed) : mState(seed) {}

  std::uint64_t next() {
    mState += 0x9e3779b97f4a7c15ULL;
    std::uint64_t bits = mState;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
  }
  /// Returns a whole number from 0 up to, but without, `count`.
  int below(std::uint64_t count) { return int(((next() >> 32U) * count) >> 32U); }
  /// Returns a number from 0 up to, but without, 1.
  double unit() { return double(next() >> 11U) * 0x1p-53; }
  double between(double low, double high) { return low + (high - low) * unit(); }
  bool chance(double probability) { return unit() < probability; }

  /// Returns an independent generator for a numbered task, so that its numbers do not depend on which thread
  /// runs it.
  Random branch(std::uint64_t task) const { return Random(Random(mState ^ Random(task).next()).next()); }

private:
  std::uint64_t mState;
};

} // namespace tl
