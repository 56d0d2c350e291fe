#pragma once

#include "core/geometry/point.h"

#include <array>
#include <span>
#include <vector>

namespace tl {

/// A rectangle at any angle, also known as an oriented bounding box. It is in pixels, with y up.
struct TurnedBox {
  Point centre;
  Point size;
  Point along{1, 0}; ///< This direction has length 1, and `size.x` is measured along it.

  static constexpr TurnedBox of(const Box &box) {
    return {.centre = box.centre(), .size = {box.width, box.height}};
  }

  constexpr Point across() const { return {-along.y, along.x}; }
  constexpr TurnedBox grown(double margin) const {
    return {.centre = centre, .size = size + Point{2, 2} * margin, .along = along};
  }
  /// Turns the box about the origin.
  constexpr TurnedBox turned(Rotation turn) const {
    return {.centre = turn.apply(centre), .size = size, .along = turn.apply(along)};
  }
  /// Returns half the length of the box's projection onto an axis of length 1.
  double radiusOn(Point axis) const {
    return (std::abs(dot(along, axis)) * size.x + std::abs(cross(along, axis)) * size.y) / 2;
  }
  constexpr std::array<Point, 4> corners() const {
    const Point x = along * (size.x / 2);
    const Point y = across() * (size.y / 2);
    return {centre - x - y, centre + x - y, centre + x + y, centre - x + y};
  }
  Box bounds() const { return Box::around(centre, Point{radiusOn({1, 0}), radiusOn({0, 1})} * 2); }
  /// By the separating axis theorem, two boxes overlap unless the direction of one of their sides parts them.
  bool overlaps(const TurnedBox &other) const {
    return std::ranges::all_of(std::array{along, across(), other.along, other.across()}, [&](Point axis) {
      return std::abs(dot(centre - other.centre, axis)) < radiusOn(axis) + other.radiusOn(axis);
    });
  }
};

/// Returns the distance from the origin to the farthest corner of any box.
double reachOf(std::span<const TurnedBox> boxes);
/// Returns the bounding box of the boxes after they were turned about the origin. There must be at least one.
Box boundsOf(std::span<const TurnedBox> boxes, Rotation turn);
/// Covers a row of boxes, such as the letters of a name, with fewer and longer ones. Each of those is at most
/// `slack` pixels higher than the highest box that it covers.
std::vector<TurnedBox> joined(std::span<const TurnedBox> row, double slack);

} // namespace tl
