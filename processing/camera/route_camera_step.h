#pragma once

#include "core/camera/route_camera.h"
#include "core/camera/stops.h"
#include "processing/animation/map_camera.h"
#include "processing/route/route_reader.h"

namespace tl {

void declareViewSize(const Parameters &parameters);

/// The camera options, and the step that turns a route into a camera.
class RouteCameraStep {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit RouteCameraStep(const Run &run);

  /// Adds the time spent, less that for reading, to `buildSeconds`.
  MapCamera run(const Run &run, const Control &control, double &buildSeconds) const;

private:
  MapCamera buildInBestCrs(const HurriedRoute &route, const Run &run, const Control &control) const;
  MapCamera build(const HurriedRoute &route, const QgsCoordinateReferenceSystem &crs, const Run &run,
                  const Control &control) const;

  RouteReader mRoute;
  CameraOptions mOptions;
  double mScale;
  QgsCoordinateReferenceSystem mChosenCrs;
  QgsCoordinateReferenceSystem mProjectCrs;
  std::optional<double> mStartTime;
  std::optional<double> mLongestStop;
};

} // namespace tl
