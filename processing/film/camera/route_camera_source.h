#pragma once

#include "core/camera/route_camera.h"
#include "core/camera/stops.h"
#include "processing/film/camera/camera_source.h"
#include "processing/input/overlay/screen_covers.h"
#include "processing/input/route/route_reader.h"

namespace tl {

/// Asks for a camera that follows a traveller along a route.
struct RouteCameraRequest {
  RouteOptions route;
  /// The pixel sizes in these options are filled in once the CRS is known.
  CameraOptions options;
  /// This is the denominator of a fixed scale. With 0 the camera zooms by its speed.
  double scale = 0;
  /// If this is invalid, the project's CRS is tried, and then one that suits the route.
  QgsCoordinateReferenceSystem crs;
  /// The clock shows this time in the first frame, in Unix seconds.
  std::optional<double> startTime;
  /// A recorded stop may take at most this many seconds of the film.
  std::optional<double> longestStop;
  /// The opening and the closing keep the route clear of what these put on the screen.
  ScreenOptions screen;
};

class RouteCameraSource : public CameraSource {
public:
  RouteCameraSource(const RouteCameraRequest &request, const Run &run);

  MapCamera make(const LayerMeasurers &layers, const Run &run, const Control &control,
                 double &buildSeconds) override;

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
  /// This is set only if an opening or a closing shows the whole route.
  std::optional<ScreenCovers> mCovers;
};

} // namespace tl
