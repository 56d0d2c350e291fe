#pragma once

#include "core/geometry/point.h"

#include <array>
#include <span>
#include <vector>

namespace tl {

/// A rectangle at any angle, y up.
struct TurnedBox {
  Point centre;
  Point size;
  Point along{1, 0}; ///< The direction of its width, of length 1.

  static constexpr TurnedBox of(const Box &box) { return {box.centre(), {box.width, box.height}}; }

  constexpr Point across() const { return {-along.y, along.x}; }
  constexpr TurnedBox grown(double margin) const { return {centre, size + Point{2, 2} * margin, along}; }
  constexpr TurnedBox turned(Rotation turn) const { return {turn.apply(centre), size, turn.apply(along)}; }
  /// Half the length of its shadow on a direction of length 1.
  double radiusOn(Point axis) const {
    return (std::abs(dot(along, axis)) * size.x + std::abs(cross(along, axis)) * size.y) / 2;
  }
  constexpr std::array<Point, 4> corners() const {
    const Point x = along * (size.x / 2);
    const Point y = across() * (size.y / 2);
    return {centre - x - y, centre + x - y, centre + x + y, centre - x + y};
  }
  Box bounds() const { return Box::around(centre, Point{radiusOn({1, 0}), radiusOn({0, 1})} * 2); }
  bool overlaps(const TurnedBox &other) const {
    return std::ranges::all_of(std::array{along, across(), other.along, other.across()}, [&](Point axis) {
      return std::abs(dot(centre - other.centre, axis)) < radiusOn(axis) + other.radiusOn(axis);
    });
  }
};

/// From the origin to the farthest corner.
double reachOf(std::span<const TurnedBox> boxes);
/// Of at least one box, after a turn about the origin.
Box boundsOf(std::span<const TurnedBox> boxes, Rotation turn);
/// Fewer boxes that hold a row of them, as of letters. Each is at most `slack` higher than the highest that
/// it holds.
std::vector<TurnedBox> joined(std::span<const TurnedBox> row, double slack);

} // namespace tl
