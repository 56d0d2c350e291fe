#pragma once

#include "processing/film/camera/camera_source.h"
#include "processing/film/camera/view_options.h"

#include <qgsreferencedgeometry.h>

namespace tl {

/// Asks for a camera that stands still. Where the extent or the times are left open, the layers' own are
/// used.
struct StillCameraRequest {
  /// This is what the user gave as the extent. If that is a table, the view shows its points.
  LayerReference extentSource;
  /// This is the extent as a rectangle, for anything but a table. Its CRS may be invalid.
  std::optional<QgsReferencedRectangle> extent;
  Time duration = 0;
  QSize viewSize;
  double tilt = 0; ///< It is in degrees from straight down.
  /// If this is invalid, the project's CRS is tried, and then one that suits the extent.
  QgsCoordinateReferenceSystem crs;
  ClockOptions clock;
};

class StillCameraSource : public CameraSource {
public:
  StillCameraSource(const StillCameraRequest &request, const LayerMeasurers &layers, const Run &run);

  MapCamera make(const LayerMeasurers &layers, const Run &run, const Control &control,
                 double &buildSeconds) override;

private:
  QgsCoordinateReferenceSystem chooseCrs(const std::vector<QgsReferencedRectangle> &extents,
                                         const Run &run) const;

  QgsReferencedRectangle mExtent;
  ClockOptions mClock;
  Time mDuration;
  QSize mSize;
  double mTilt;
  QgsCoordinateReferenceSystem mCrs;
  bool mIsCrsGiven;
};

} // namespace tl
