#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>

namespace tl {

/// Whole milliseconds from the start of the animation.
using Time = std::int64_t;

/// A time that is later than any other, and yet safe to add to and to negate.
constexpr Time kNever = Time(1) << 60U;

constexpr Time kMillisecondsPerSecond = 1000;

inline Time fromSeconds(double seconds) {
  return std::llround(seconds * kMillisecondsPerSecond);
}
constexpr double toSeconds(Time time) {
  return double(time) / kMillisecondsPerSecond;
}

/// The instants from `start` up to, but without, `end`. Instant t is the millisecond from t to t + 1, so
/// "just before t" is instant t - 1 and "just after t" is instant t.
struct Span {
  Time start = 0;
  Time end = 0;

  static constexpr Span always() { return {-kNever, kNever}; }

  constexpr bool empty() const { return end <= start; }
  constexpr Time length() const { return empty() ? 0 : end - start; }
  constexpr double seconds() const { return toSeconds(length()); }

  constexpr bool contains(Time instant) const { return start <= instant && instant < end; }
  /// Every span contains an empty one.
  constexpr bool contains(Span other) const {
    return other.empty() || (start <= other.start && other.end <= end);
  }
  /// Whether the two share an instant. Spans that only touch do not.
  constexpr bool overlaps(Span other) const {
    return std::max(start, other.start) < std::min(end, other.end);
  }
  /// Whether the two overlap or touch.
  constexpr bool meets(Span other) const { return std::max(start, other.start) <= std::min(end, other.end); }

  /// Returns the instants that both have. If there are none it is `Span{}`, so that all empty results are
  /// equal.
  constexpr Span intersection(Span other) const {
    return overlaps(other) ? Span{std::max(start, other.start), std::min(end, other.end)} : Span{};
  }
  /// Returns the shortest span that holds both. An empty span adds nothing to it.
  constexpr Span hull(Span other) const {
    if (empty() || other.empty())
      return empty() ? other : *this;
    return {std::min(start, other.start), std::max(end, other.end)};
  }
  /// Returns a span that is longer by `margin` at both ends. An empty span stays empty.
  constexpr Span grown(Time margin) const { return empty() ? Span{} : Span{start - margin, end + margin}; }
  /// Returns the part that lies before `other`, which is all of it if `other` is empty.
  constexpr Span before(Span other) const {
    return other.empty() ? *this : intersection({-kNever, other.start});
  }
  /// Returns the part that lies after `other`, which is nothing if `other` is empty.
  constexpr Span after(Span other) const {
    return other.empty() ? Span{} : intersection({other.end, kNever});
  }

  constexpr auto operator<=>(const Span &) const = default;
};

} // namespace tl
