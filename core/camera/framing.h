#pragma once

#include "core/camera/camera.h"

#include <span>

namespace tl {

/// Finds the view that fits some part of the map into a frame. All boxes are in pixels from the frame's
/// middle.
struct Framing {
  Box frame;
  std::vector<Box> covers = {}; ///< These parts of the frame hide the map, as a title does.
  double tilt = 0;              ///< The views have this tilt. With any, `frame` must be the whole frame.

  /// Returns the closest view that shows all the points clear of the covers, with `margin` pixels around
  /// them. Its pixel size is at least `finest`.
  View viewOf(std::span<const Point> points, double rotation, Point margin, double finest) const;
  /// Does the same for a bounding box, which is in map units on the map as it is turned by `rotation`.
  View viewOf(const Box &bounds, double rotation, Point margin, double finest) const;
  /// Returns the part of the frame, clear of the covers, in which `viewOf` puts such bounds.
  Box clearPartFor(const Box &bounds, Point margin, double finest) const;
};

} // namespace tl
