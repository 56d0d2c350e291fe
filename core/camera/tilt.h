#pragma once

#include "core/geometry/point.h"

namespace tl {

/// A camera tilts by at most this many degrees from straight down. With more, the sky would come into view.
constexpr double kMostTilt = 60;

/// The eye is this many heights of the frame away from the middle of the view, as it is in MapLibre.
constexpr double kEyeDistanceInFrames = 1.5;

/// The perspective between the *flat view*, which is the turned map as seen from straight above, and the
/// screen. Both are in pixels from the middle of the view, with y up.
///
/// A point's *depth* is its distance from the eye along the line of sight, as a multiple of that of the
/// middle. Things on the ground look smaller by that factor. Far outside the frame the depth is held within
/// limits, so that each point has a position on the other side, even behind the eye or above the horizon.
class Tilt {
public:
  /// This is no tilt, which leaves all points as they are.
  Tilt() = default;
  /// The angle is in degrees from straight down, and the eye's distance is in pixels.
  Tilt(double angle, double eyeDistance) {
    if (angle == 0)
      return;
    mCos = std::cos(radians(angle));
    mDepthPerPixel = std::sin(radians(angle)) / eyeDistance;
  }

  double depthOfFlat(Point flat) const {
    return std::clamp(1 + flat.y * mDepthPerPixel, kNearest, kFarthest);
  }
  double depthOnScreen(Point screen) const {
    return 1 / std::clamp(1 - screen.y * mDepthPerPixel / mCos, 1 / kFarthest, 1 / kNearest);
  }

  Point toScreen(Point flat) const { return Point{flat.x, flat.y * mCos} * (1 / depthOfFlat(flat)); }
  Point toFlat(Point screen) const { return Point{screen.x, screen.y / mCos} * depthOnScreen(screen); }

  /// Returns how a short step from a point of the flat view appears on the screen.
  Point stepOnScreen(Point flat, Point step) const {
    const double depth = depthOfFlat(flat);
    const double deepening = step.y * mDepthPerPixel / depth;
    return Point{step.x - flat.x * deepening, (step.y - flat.y * deepening) * mCos} * (1 / depth);
  }

  /// Returns the smallest box of the flat view that holds all the ground under a box of the screen.
  Box groundUnder(const Box &screen) const {
    Box ground = Box().moved(toFlat({screen.left, screen.bottom}));
    for (const Point corner : {Point{screen.right(), screen.bottom}, Point{screen.left, screen.top()},
                               Point{screen.right(), screen.top()}})
      ground = ground.hull(Box().moved(toFlat(corner)));
    return ground;
  }

private:
  // At the steepest tilt, the depths in the frame run from 0.63 to 2.37.
  static constexpr double kNearest = 0.25;
  static constexpr double kFarthest = 4;

  double mCos = 1;
  double mDepthPerPixel = 0;
};

} // namespace tl
