#pragma once

#include "core/camera/direction.h"
#include "core/camera/trace.h"

namespace tl {

struct CameraOptions {
  int width = 1280; ///< The width and the height of the view are in pixels.
  int height = 720;
  double duration = 0; ///< The whole route takes this many seconds. With 0, it runs in real time.
  /// The zoom is chosen so that a point takes this many seconds to cross the view. With 0, it takes 60
  /// seconds, or a quarter of `duration` if that is less.
  double crossingTime = 0;
  double pixelSize = 0;    ///< This fixes the zoom, in map units. With 0, the zoom follows the speed.
  bool northUp = false;    ///< Otherwise the map turns so that the heading is up.
  double maxTurnRate = 45; ///< The map turns by at most this many degrees a second.
  /// The camera looks ahead by this many degrees from straight down, except at the whole route.
  double tilt = 0;
  Direction direction = {};
  /// The scale of a route's point is multiplied by this to get a pixel size. The default is for 96 dpi and
  /// metres.
  double pixelSizePerScale = 0.0254 / 96;
};

struct RouteCamera {
  Camera camera;
  double timeRate = 1;  ///< So many real seconds pass in one second of the film.
  Journey journey = {}; ///< The camera has a keyframe at each waypoint.
};

/// Returns a camera that travels along a route. Throws InvalidRoute, LimitExceeded and Cancelled.
///
/// The route is projected (`trace`), cleaned (`corners`) and rounded (`rounded_route`). The camera moves
/// along that line (`travel`), turns no faster than it may (`turn_limit`), and zooms by the speed (`zoom`).
/// Last come the opening, the closing and the other options of `direction`.
RouteCamera buildCamera(const Route &route, const Projection &project, const CameraOptions &options,
                        const Control &control = {});

} // namespace tl
