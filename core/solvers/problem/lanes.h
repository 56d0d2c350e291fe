#pragma once

#include <array>
#include <functional>

/// Compiles a function, with all that it calls, a second time for wide vector instructions, and lets the
/// processor choose. Both give the same numbers. The thread sanitizer starts too late for such a choice.
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__) && defined(__GLIBC__) &&                 \
    !defined(__SANITIZE_THREAD__)
#define TL_VECTORIZED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define TL_VECTORIZED
#endif

namespace tl {

/// A number for each of eight *lanes*, the places of a visit. Dynamic programs run through them side by side.
struct alignas(32) Lanes {
  static constexpr int kWidth = 8;
#if defined(__GNUC__) && !defined(TL_PLAIN_LOOPS)
  using Values = float __attribute__((vector_size(sizeof(float) * kWidth)));
  template <typename Operation>
  static Lanes combined(const Lanes &a, const Lanes &b, Operation operation) {
    Lanes result = a;
    operation(result.values, b.values);
    return result;
  }
#else
  using Values = std::array<float, kWidth>;
  template <typename Operation>
  static Lanes combined(const Lanes &a, const Lanes &b, Operation operation) {
    Lanes result = a;
    for (int lane = 0; lane < kWidth; ++lane)
      operation(result.values[lane], b.values[lane]);
    return result;
  }
#endif

  Values values{};

  Lanes() = default;
  explicit Lanes(const Values &given) : values(given) {}
  // GCC would copy a plain struct in two halves, and the processor stalls when it then reads them as one.
  Lanes(const Lanes &other) : values(other.values) {} // NOLINT(modernize-use-equals-default)
  Lanes &
  operator=(const Lanes &other) { // NOLINT(modernize-use-equals-default,bugprone-unhandled-self-assignment)
    values = other.values;
    return *this;
  }

  static Lanes all(float value) {
    return Lanes(Values{value, value, value, value, value, value, value, value});
  }
  float operator[](int lane) const {
    return values[lane];
  }
  void set(int lane, float value) {
    values[lane] = value;
  }
  /// Each lane has the number of the one that is so far away in its group of twice as many.
  template <unsigned kDistance>
  Lanes swapped() const {
    const auto at = [&](unsigned lane) { return values[lane ^ kDistance]; };
    return Lanes(Values{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)});
  }
  /// Combines the numbers in pairs, and the results again.
  template <typename Combine>
  float folded(Combine combine) const {
    const Lanes four = combine(*this, swapped<4>());
    const Lanes two = combine(four, four.swapped<2>());
    return combine(two, two.swapped<1>())[0];
  }
};

inline Lanes operator+(const Lanes &a, const Lanes &b) {
  return Lanes::combined(a, b, [](auto &x, const auto &y) { x += y; });
}
inline Lanes operator-(const Lanes &a, const Lanes &b) {
  return Lanes::combined(a, b, [](auto &x, const auto &y) { x -= y; });
}
inline Lanes operator*(const Lanes &a, const Lanes &b) {
  return Lanes::combined(a, b, [](auto &x, const auto &y) { x *= y; });
}
inline Lanes larger(const Lanes &a, const Lanes &b) {
  return Lanes::combined(a, b, [](auto &x, const auto &y) { x = x > y ? x : y; });
}
inline Lanes smaller(const Lanes &a, const Lanes &b) {
  return Lanes::combined(a, b, [](auto &x, const auto &y) { x = x < y ? x : y; });
}
inline float sumOf(const Lanes &lanes) {
  return lanes.folded(std::plus());
}
inline float largestOf(const Lanes &lanes) {
  return lanes.folded([](const Lanes &a, const Lanes &b) { return larger(a, b); });
}

} // namespace tl
