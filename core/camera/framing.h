#pragma once

#include "core/camera/camera.h"

#include <span>

namespace tl {

/// A frame, and the room in it for what a view is to show. Boxes are in pixels from its middle.
struct Framing {
  Box frame;
  std::vector<Box> covers = {};

  /// The nearest view that has all these points clear of the covers, with `margin` pixels around them. Its
  /// pixel size is at least `finest`.
  View viewOf(std::span<const Point> points, double rotation, Point margin, double finest) const;
  /// The same for bounds in map units on the turned map.
  View viewOf(const Box &bounds, double rotation, Point margin, double finest) const;
};

} // namespace tl
