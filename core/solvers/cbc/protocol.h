#pragma once

#include "core/solvers/cbc/program.h"

#include <bit>
#include <cstdint>
#include <limits>
#include <string>

/// What passes between us and the CBC worker. Numbers are little-endian, of the width that they are declared
/// with here, and an `int` has 32 bits.
///
/// A request is a Request, then the columns, the rows' lengths, their coefficients and their bounds. Each
/// answer is a Reply; a Solution is followed by one byte for each column, which is its rounded value.
///
/// The worker gets our version as its argument. If it has another, as after an upgrade while QGIS runs, it
/// answers OtherVersion and no more. That much must stay the same in all versions.
namespace tl::protocol {

constexpr int kVersion = 2;

struct Request {
  std::int32_t columns = 0;
  std::int32_t rows = 0;
  std::int32_t coefficients = 0;
  std::int32_t nodeLimit = 0; ///< The most nodes that CBC may search. 0 sets no limit.
};

enum class Kind : std::int64_t {
  Solution,     ///< CBC has found a better solution, and goes on.
  Bound,        ///< CBC has proven a better bound, and goes on.
  Stopped,      ///< CBC has ended without a proof, as at the node limit.
  Optimal,      ///< CBC has proven that no solution beats the value.
  OtherVersion, ///< The worker belongs to another version, and will solve nothing.
};

struct Reply {
  Kind kind = Kind::Bound;
  double value = 0; ///< For a Solution this is its value, and else it is an upper bound.
};

/// Calls `visit` with each number of an item, in the order in which they are sent.
template <typename Item, typename Visit>
constexpr void forEachNumber(Item &item, Visit visit) {
  using Plain = std::remove_const_t<Item>;
  const auto each = [&](auto &...numbers) { (visit(numbers), ...); };
  if constexpr (std::is_same_v<Plain, Request>)
    each(item.columns, item.rows, item.coefficients, item.nodeLimit);
  else if constexpr (std::is_same_v<Plain, Reply>)
    each(item.kind, item.value);
  else if constexpr (std::is_same_v<Plain, Program::Column>)
    each(item.gain, item.upper, item.start, item.isInteger, item.id);
  else if constexpr (std::is_same_v<Plain, Program::Coefficient>)
    each(item.column, item.factor);
  else if constexpr (std::is_same_v<Plain, Program::Bounds>)
    each(item.lower, item.upper);
  else
    each(item);
}

static_assert(std::numeric_limits<double>::is_iec559);
/// The bytes that a number takes in a message.
template <typename Number>
constexpr std::size_t kWidthOf = std::is_integral_v<std::remove_cvref_t<Number>> ? 4 : 8;

template <typename Item>
constexpr std::size_t sizeOf() {
  std::size_t size = 0;
  Item item{};
  forEachNumber(item, [&](auto &number) { size += kWidthOf<decltype(number)>; });
  return size;
}

template <typename Item>
void append(std::string &bytes, const Item &item) {
  forEachNumber(item, [&]<typename Number>(const Number &number) {
    std::uint64_t bits = 0;
    if constexpr (std::is_floating_point_v<Number>)
      bits = std::bit_cast<std::uint64_t>(number);
    else
      bits = std::uint64_t(number);
    for (std::size_t byte = 0; byte < kWidthOf<Number>; ++byte)
      bytes.push_back(char(bits >> (8 * byte)));
  });
}

/// Reads an item from `sizeOf<Item>()` bytes.
template <typename Item>
Item decode(const char *bytes) {
  Item item{};
  forEachNumber(item, [&]<typename Number>(Number &number) {
    std::uint64_t bits = 0;
    for (std::size_t byte = 0; byte < kWidthOf<Number>; ++byte)
      bits |= std::uint64_t(std::uint8_t(*bytes++)) << (8 * byte);
    if constexpr (std::is_floating_point_v<Number>)
      number = std::bit_cast<double>(bits);
    else if constexpr (std::is_enum_v<Number>)
      number = Number(bits);
    else
      number = std::int32_t(bits);
  });
  return item;
}

} // namespace tl::protocol
