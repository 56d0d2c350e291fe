#pragma once

#include "core/camera/tilt.h"

namespace tl {

/// The ground that a tilted camera shows in a box of the screen. It is narrower at the near side than at the
/// far one. All numbers are in pixels of the flat view.
struct GroundTrapezoid {
  /// The left or the right side is a straight line.
  struct Side {
    double xAtZero = 0;
    double slope = 0; ///< The x grows by this much for each 1 of y.

    static Side through(Point near, Point far) {
      const double slope = (far.x - near.x) / (far.y - near.y);
      return {.xAtZero = near.x - slope * near.y, .slope = slope};
    }
    double xAt(double y) const { return xAtZero + slope * y; }
  };

  /// The box must have an area.
  static GroundTrapezoid under(const Box &screen, const Tilt &tilt) {
    const auto sideAt = [&](double x) {
      return Side::through(tilt.toFlat({x, screen.bottom}), tilt.toFlat({x, screen.top()}));
    };
    return {.nearY = tilt.toFlat({0, screen.bottom}).y,
            .farY = tilt.toFlat({0, screen.top()}).y,
            .left = sideAt(screen.left),
            .right = sideAt(screen.right())};
  }

  /// Returns the least pixel size at which this holds some bounds. They are in map units on the turned map,
  /// and count from the place that lies at `origin`, which is a point within the trapezoid.
  double pixelSizeToHold(const Box &bounds, Point origin) const {
    double pixelSize = std::max(bounds.bottom / (nearY - origin.y), bounds.top() / (farY - origin.y));
    for (const double y : {bounds.bottom, bounds.top()})
      pixelSize = std::max({pixelSize, (bounds.left - left.slope * y) / (left.xAt(origin.y) - origin.x),
                            (bounds.right() - right.slope * y) / (right.xAt(origin.y) - origin.x)});
    return pixelSize;
  }

  double nearY = 0;
  double farY = 0;
  Side left;
  Side right;
};

} // namespace tl
