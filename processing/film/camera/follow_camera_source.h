#pragma once

#include "processing/film/camera/camera_source.h"
#include "processing/film/camera/view_options.h"
#include "processing/input/overlay/screen_covers.h"

namespace tl {

struct FollowedOnMap;
struct FollowedTrack;

/// Asks for a camera that keeps some of the labeled moving points in view.
struct FollowCameraRequest {
  /// A moving point is followed while this expression is true for its current fix.
  QString follow;
  Time duration = 0;
  QSize viewSize;
  /// This is the denominator of a fixed scale. With 0 the camera zooms to fit the points.
  double scale = 0;
  bool northUp = true;
  /// The camera's moves are evened out over this many seconds.
  double steady = 0;
  double tilt = 0; ///< It is in degrees from straight down.
  /// The points keep this share of each side's length from the edges.
  double safeArea = 0;
  /// If this is invalid, the project's CRS is tried, or else the layer's, and then one that suits the points.
  QgsCoordinateReferenceSystem crs;
  ClockOptions clock;
  /// The points keep clear of what these put on the screen.
  ScreenOptions screen;
};

class FollowCameraSource : public CameraSource {
public:
  FollowCameraSource(const FollowCameraRequest &request, const Run &run);

  MapCamera make(const LayerMeasurers &layers, const Run &run, const Control &control,
                 double &buildSeconds) override;

private:
  /// Returns the CRS of the film, and puts the tracks into `onMap` as they lie in it.
  QgsCoordinateReferenceSystem chooseCrs(const std::vector<FollowedTrack> &tracks, FollowedOnMap &onMap,
                                         const Run &run) const;

  FollowCameraRequest mRequest;
  QgsCoordinateReferenceSystem mProjectCrs;
  ScreenCovers mCovers;
};

} // namespace tl
