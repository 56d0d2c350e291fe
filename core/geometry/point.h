#pragma once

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

  constexpr double right() const { return left + width; }
  constexpr double top() const { return bottom + height; }
  constexpr Box grown(double margin) const {
    return {left - margin, bottom - margin, width + 2 * margin, height + 2 * margin};
  }
  /// From the origin to the farthest corner.
  double reach() const { return Point{std::fmax(-left, right()), std::fmax(-bottom, top())}.length(); }
};

} // namespace tl
