#pragma once

#include "core/camera/direction.h"
#include "core/camera/trace.h"

namespace tl {

struct CameraOptions {
  int width = 1280;
  int height = 720;
  double duration = 0; ///< Seconds for the whole route; 0 is real time.
  double crossingTime =
      0; ///< Seconds for a point to cross the view; 0 is 60, or a quarter of `duration` if less.
  double pixelSize = 0; ///< Map units; 0 zooms by speed.
  bool northUp = false;
  double maxTurnRate = 45; ///< Degrees a second.
  Direction direction = {};
  double pixelSizePerScale = 0.0254 / 96; ///< For the scales of the route's points.
};

struct RouteCamera {
  Camera camera;
  double timeRate = 1;  ///< Real seconds in one second of the animation.
  Journey journey = {}; ///< The camera has a keyframe at each waypoint.
};

/// A camera that travels a route. Throws InvalidRoute, LimitExceeded and Cancelled.
RouteCamera buildCamera(const Route &route, const Projection &project, const CameraOptions &options,
                        const Control &control = {});

} // namespace tl
