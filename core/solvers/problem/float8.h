#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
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

/// Eight floats in the lanes of one vector register. The dynamic programs give each place of a visit a lane,
/// and so compute eight places at once.
struct alignas(32) Float8 {
  static constexpr int kWidth = 8;
#if defined(__GNUC__) && !defined(TL_PLAIN_LOOPS)
  using Values = float __attribute__((vector_size(sizeof(float) * kWidth)));
  template <typename Operation>
  static Float8 combined(const Float8 &a, const Float8 &b, Operation operation) {
    Float8 result = a;
    operation(result.values, b.values);
    return result;
  }
#else
  using Values = std::array<float, kWidth>;
  template <typename Operation>
  static Float8 combined(const Float8 &a, const Float8 &b, Operation operation) {
    Float8 result = a;
    for (int lane = 0; lane < kWidth; ++lane)
      operation(result.values[lane], b.values[lane]);
    return result;
  }
#endif

  Values values{};

  Float8() = default;
  explicit Float8(const Values &given) : values(given) {}
  // GCC would copy a plain struct in two halves, and the processor stalls when it then reads them as one.
  Float8(const Float8 &other) : values(other.values) {} // NOLINT(modernize-use-equals-default)
  Float8 &
  operator=(const Float8 &other) { // NOLINT(modernize-use-equals-default,bugprone-unhandled-self-assignment)
    values = other.values;
    return *this;
  }

  static Float8 all(float value) {
    return Float8(Values{value, value, value, value, value, value, value, value});
  }
  static Float8 ofBytes(const std::uint8_t *bytes) {
#if defined(__GNUC__) && !defined(TL_PLAIN_LOOPS)
    // By itself, the compiler would convert the lanes one by one.
    using Integers = int __attribute__((vector_size(sizeof(int) * kWidth)));
    const Integers integers{bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6], bytes[7]};
    return Float8(__builtin_convertvector(integers, Values));
#else
    Float8 numbers;
    std::copy_n(bytes, kWidth, numbers.values.begin());
    return numbers;
#endif
  }
  float operator[](int lane) const {
    return values[lane];
  }
  void set(int lane, float value) {
    values[lane] = value;
  }
  /// Returns the numbers with each group of `kDistance` lanes exchanged for the group next to it.
  template <unsigned kDistance>
  Float8 swapped() const {
    const auto at = [&](unsigned lane) { return values[lane ^ kDistance]; };
    return Float8(Values{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)});
  }
  /// Reduces the eight numbers to one, by combining them in pairs, and the results again.
  template <typename Combine>
  float folded(Combine combine) const {
    const Float8 four = combine(*this, swapped<4>());
    const Float8 two = combine(four, four.swapped<2>());
    return combine(two, two.swapped<1>())[0];
  }
};

inline Float8 operator+(const Float8 &a, const Float8 &b) {
  return Float8::combined(a, b, [](auto &x, const auto &y) { x += y; });
}
inline Float8 operator-(const Float8 &a, const Float8 &b) {
  return Float8::combined(a, b, [](auto &x, const auto &y) { x -= y; });
}
inline Float8 operator*(const Float8 &a, const Float8 &b) {
  return Float8::combined(a, b, [](auto &x, const auto &y) { x *= y; });
}
inline Float8 larger(const Float8 &a, const Float8 &b) {
  return Float8::combined(a, b, [](auto &x, const auto &y) { x = x > y ? x : y; });
}
inline Float8 smaller(const Float8 &a, const Float8 &b) {
  return Float8::combined(a, b, [](auto &x, const auto &y) { x = x < y ? x : y; });
}
inline float sumOf(const Float8 &numbers) {
  return numbers.folded(std::plus());
}
inline float largestOf(const Float8 &numbers) {
  return numbers.folded([](const Float8 &a, const Float8 &b) { return larger(a, b); });
}

} // namespace tl
