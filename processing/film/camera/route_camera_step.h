#pragma once

#include "core/camera/route_camera.h"
#include "core/camera/stops.h"
#include "processing/animation/map_camera.h"
#include "processing/input/overlay/screen_covers.h"
#include "processing/input/route/route_reader.h"

namespace tl {

/// The camera options, and the step that turns a route into a camera.
class RouteCameraStep {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit RouteCameraStep(const Run &run);

  /// Adds the time spent, less that for reading, to `buildSeconds`.
  MapCamera run(const Run &run, const Control &control, double &buildSeconds);

private:
  MapCamera buildInBestCrs(const HurriedRoute &route, const Run &run, const Control &control);
  MapCamera build(const HurriedRoute &route, const QgsCoordinateReferenceSystem &crs, const Run &run,
                  const Control &control);

  RouteReader mRoute;
  CameraOptions mOptions;
  double mScale;
  QgsCoordinateReferenceSystem mChosenCrs;
  QgsCoordinateReferenceSystem mProjectCrs;
  std::optional<double> mStartTime;
  std::optional<double> mLongestStop;
  std::optional<ScreenCovers> mCovers; ///< Until the whole route is framed.
};

} // namespace tl
