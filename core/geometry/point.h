#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tl {

/// A position, an offset or a direction in the plane, with y up. It has no unit of its own: each member of
/// the public interface says which unit it holds. Code that computes with both map units and pixels uses
/// MapPoint and ScreenPoint, which cannot be mixed up.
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
/// The cross product is positive if `b` points to the left of `a`.
constexpr double cross(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}

/// Interpolates linearly, from `a` at a share of 0 to `b` at a share of 1. If the two are equal, the result
/// is exactly `a`, so a value that stands still never picks up a rounding error.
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

/// A clockwise rotation about the origin, kept as the cosine and the sine of its angle.
struct Rotation {
  double cos = 1;
  double sin = 0;

  static Rotation ofDegrees(double angle) {
    return {.cos = std::cos(radians(angle)), .sin = std::sin(radians(angle))};
  }
  /// Returns the rotation that turns a direction of length 1 onto the x axis.
  static constexpr Rotation levelling(Point direction) { return {.cos = direction.x, .sin = direction.y}; }

  constexpr Rotation inverse() const { return {.cos = cos, .sin = -sin}; }
  constexpr Point apply(Point p) const { return {p.x * cos + p.y * sin, p.y * cos - p.x * sin}; }
};

/// A rectangle whose sides are parallel to the screen's, in pixels from some origin, with y up.
struct Box {
  double left = 0;
  double bottom = 0;
  double width = 0;
  double height = 0;

  static constexpr Box around(Point centre, Point size) {
    return {
        .left = centre.x - size.x / 2, .bottom = centre.y - size.y / 2, .width = size.x, .height = size.y};
  }

  constexpr double right() const { return left + width; }
  constexpr double top() const { return bottom + height; }
  constexpr Point centre() const { return {left + width / 2, bottom + height / 2}; }
  /// Moves each side outward by the margin, or inward if the margin is negative.
  constexpr Box grown(double margin) const {
    return {.left = left - margin,
            .bottom = bottom - margin,
            .width = width + 2 * margin,
            .height = height + 2 * margin};
  }
  constexpr Box moved(Point by) const {
    return {.left = left + by.x, .bottom = bottom + by.y, .width = width, .height = height};
  }
  constexpr bool contains(const Box &other) const {
    return left <= other.left && bottom <= other.bottom && other.right() <= right() && other.top() <= top();
  }
  /// Boxes that only touch do not overlap.
  constexpr bool overlaps(const Box &other) const {
    return left < other.right() && other.left < right() && bottom < other.top() && other.bottom < top();
  }
  /// Returns the smallest box that contains both.
  constexpr Box hull(const Box &other) const {
    if (contains(other))
      return *this;
    const Point low{std::min(left, other.left), std::min(bottom, other.bottom)};
    const Point high{std::max(right(), other.right()), std::max(top(), other.top())};
    return {.left = low.x, .bottom = low.y, .width = high.x - low.x, .height = high.y - low.y};
  }
  /// Returns the smallest box that contains this one after it was turned clockwise by an angle in degrees.
  Box turnedAbout(Point pivot, double angle) const {
    if (angle == 0)
      return *this;
    const Rotation turn = Rotation::ofDegrees(angle);
    const double cos = std::abs(turn.cos);
    const double sin = std::abs(turn.sin);
    const Point size{width * cos + height * sin, width * sin + height * cos};
    return around(pivot + turn.apply(centre() - pivot), size);
  }
  /// Returns the distance from the origin to the farthest corner.
  double reach() const { return Point{std::fmax(-left, right()), std::fmax(-bottom, top())}.length(); }
};

} // namespace tl
