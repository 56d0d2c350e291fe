#pragma once

#include "core/camera/camera.h"
#include "core/run/control.h"
#include "core/scene/followed_point.h"

namespace tl {

struct FollowOptions {
  int width = 1280; ///< The width and the height of the view are in pixels.
  int height = 720;
  Time duration = 0;
  double pixelSize = 0; ///< This fixes the zoom, in map units. With 0, the zoom follows the points.
  bool northUp = true;  ///< Otherwise the map turns so that the points' common heading is up.
  double steady = 1;    ///< Moves are evened out over this many seconds, and more where they would jolt.
  double tilt = 0;      ///< The camera looks ahead by this many degrees from straight down.
  /// The points keep this share of each side's length from the edges, and at least a twentieth.
  double safeArea = 0;
  /// The points keep clear of these parts of the screen, which are in pixels from its middle.
  std::vector<Box> covers = {};
  double metre = 1; ///< A metre is about this many map units.
};

/// Returns a camera that keeps the points in view while they are followed. Some point must be followed within
/// the duration. Throws LimitExceeded and Cancelled.
///
/// The film is planned as a whole. The camera aims along a smooth path near the middle of the points' bounds
/// (`followed_group`), and its zoom is a smooth ceiling (`series`) over what it takes to see them all from
/// there. So a calmer path costs a wider view, and never a point. Wherever the picture would still jolt, the
/// path is made stiffer, and both are planned again. At a fixed zoom, a calm path may lose points.
Camera followingCamera(const std::vector<FollowedPoint> &points, const FollowOptions &options,
                       const Control &control = {});

/// Returns the times, to about a frame, at which a followed point is out of the camera's view.
SpanSet whenAnyIsLost(const std::vector<FollowedPoint> &points, const Camera &camera,
                      const Control &control = {});

} // namespace tl
