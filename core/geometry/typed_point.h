#pragma once

#include "core/geometry/point.h"

namespace tl {

/// A position or an offset whose unit is part of its type. Points of different units cannot be added,
/// compared or assigned, and neither converts to or from a plain Point unless the code says so.
///
/// The public structs hold plain Points, as they were released. A value gets its type where it is read from
/// one, as by `View::mapCentre` or `Track::mapPointAt`, and loses it through `plain` where it is stored in
/// one. A direction has no unit, so it is a plain Point of length 1.
template <typename Unit>
struct TypedPoint {
  double x = 0;
  double y = 0;

  constexpr TypedPoint() = default;
  constexpr TypedPoint(double right, double up) : x(right), y(up) {}
  constexpr explicit TypedPoint(Point point) : x(point.x), y(point.y) {}

  constexpr Point plain() const { return {x, y}; }
  double length() const { return plain().length(); }
  /// The length must not be 0.
  Point direction() const { return plain() * (1 / length()); }
  constexpr TypedPoint turned(Rotation rotation) const { return TypedPoint(rotation.apply(plain())); }
  /// Returns how far the point lies from the origin in a direction.
  constexpr double along(Point direction) const { return dot(direction, plain()); }
  /// Returns how far the point lies to the left of the line that leaves the origin in a direction.
  constexpr double leftOf(Point direction) const { return cross(direction, plain()); }

  bool operator==(const TypedPoint &) const = default;
  friend constexpr TypedPoint operator+(TypedPoint a, TypedPoint b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr TypedPoint operator-(TypedPoint a, TypedPoint b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr TypedPoint operator*(TypedPoint a, double factor) { return {a.x * factor, a.y * factor}; }
  friend constexpr double dot(TypedPoint a, TypedPoint b) { return a.x * b.x + a.y * b.y; }
  friend constexpr double cross(TypedPoint a, TypedPoint b) { return a.x * b.y - a.y * b.x; }
};

/// A position or an offset in the units of the map's coordinate system.
using MapPoint = TypedPoint<struct MapUnitsTag>;
/// A position or an offset in pixels.
using ScreenPoint = TypedPoint<struct PixelsTag>;

/// These two are the only ways from one unit to the other. The pixel size is in map units.
constexpr ScreenPoint inPixels(MapPoint offset, double pixelSize) {
  return ScreenPoint(offset.plain() * (1 / pixelSize));
}
constexpr MapPoint inMapUnits(ScreenPoint offset, double pixelSize) {
  return MapPoint(offset.plain() * pixelSize);
}

constexpr Box movedBy(const Box &box, ScreenPoint offset) {
  return box.moved(offset.plain());
}

/// A straight line between two points on the map. The two may be the same.
struct MapSegment {
  MapPoint from;
  MapPoint to;
};

} // namespace tl
