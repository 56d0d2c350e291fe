#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tl {

/// A position or an offset, with y up.
struct Point {
  double x = 0;
  double y = 0;

  double length() const { return std::sqrt(x * x + y * y); }
  bool isFinite() const { return std::isfinite(x) && std::isfinite(y); }
  bool operator==(const Point &) const = default;
};

constexpr Point operator+(Point a, Point b) {
  return {a.x + b.x, a.y + b.y};
}
constexpr Point operator-(Point a, Point b) {
  return {a.x - b.x, a.y - b.y};
}
constexpr Point operator*(Point a, double factor) {
  return {a.x * factor, a.y * factor};
}
constexpr double dot(Point a, Point b) {
  return a.x * b.x + a.y * b.y;
}
constexpr double cross(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}

/// Exactly `a` where the two are equal.
template <typename Value>
constexpr Value mix(Value a, Value b, double share) {
  return a + (b - a) * share;
}

constexpr double radians(double angle) {
  return angle * std::numbers::pi / 180;
}
constexpr double degrees(double angle) {
  return angle * 180 / std::numbers::pi;
}

/// A clockwise turn.
struct Rotation {
  double cos = 1;
  double sin = 0;

  static Rotation ofDegrees(double angle) { return {std::cos(radians(angle)), std::sin(radians(angle))}; }
  constexpr Point apply(Point p) const { return {p.x * cos + p.y * sin, p.y * cos - p.x * sin}; }
};

/// A rectangle on the screen, in pixels from some origin, y up.
struct Box {
  double left = 0;
  double bottom = 0;
  double width = 0;
  double height = 0;

  static constexpr Box around(Point centre, Point size) {
    return {centre.x - size.x / 2, centre.y - size.y / 2, size.x, size.y};
  }

  constexpr double right() const { return left + width; }
  constexpr double top() const { return bottom + height; }
  constexpr Box grown(double margin) const {
    return {left - margin, bottom - margin, width + 2 * margin, height + 2 * margin};
  }
  constexpr Point centre() const { return {left + width / 2, bottom + height / 2}; }
  constexpr Box moved(Point by) const { return {left + by.x, bottom + by.y, width, height}; }
  constexpr bool contains(const Box &other) const {
    return left <= other.left && bottom <= other.bottom && other.right() <= right() && other.top() <= top();
  }
  /// Boxes that only touch do not overlap.
  constexpr bool overlaps(const Box &other) const {
    return left < other.right() && other.left < right() && bottom < other.top() && other.bottom < top();
  }
  constexpr Box hull(const Box &other) const {
    const Point low{std::min(left, other.left), std::min(bottom, other.bottom)};
    return contains(other) ? *this
                           : Box{low.x, low.y, std::max(right(), other.right()) - low.x,
                                 std::max(top(), other.top()) - low.y};
  }
  /// The box that holds this one after a clockwise turn.
  Box turnedAbout(Point pivot, double angle) const {
    const Rotation turn = Rotation::ofDegrees(angle);
    const Point share{std::abs(turn.cos), std::abs(turn.sin)};
    return angle == 0 ? *this
                      : around(pivot + turn.apply(centre() - pivot),
                               {width * share.x + height * share.y, width * share.y + height * share.x});
  }
  /// From the origin to the farthest corner.
  double reach() const { return Point{std::fmax(-left, right()), std::fmax(-bottom, top())}.length(); }
};

} // namespace tl
