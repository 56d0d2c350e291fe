#pragma once

#include "core/camera/tour.h"
#include "processing/film/camera/stop_reader.h"
#include "processing/film/camera/tour_crs.h"
#include "processing/film/camera/view_options.h"
#include "processing/input/overlay/screen_covers.h"

namespace tl {

/// The tour options, and the step that turns stops into a camera.
class TourCameraStep {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit TourCameraStep(const Run &run);

  /// Where the options leave the clock open, the layers' times are used. Adds the time spent, less that for
  /// reading, to `buildSeconds`.
  MapCamera run(const LayerMeasurers &layers, const Run &run, const Control &control, double &buildSeconds);

private:
  /// The stops in one CRS.
  struct Mapped {
    QgsCoordinateReferenceSystem crs;
    std::vector<std::vector<Point>> shapes = {};
    QString lost = {};           ///< The title of the first stop that the CRS cannot hold.
    QStringList beyondSeam = {}; ///< The titles of those that are cut, or reached the long way.
  };

  static Mapped mappedIn(const QgsCoordinateReferenceSystem &crs, const std::vector<WishedStop> &stops,
                         const std::vector<Whereabouts> &places, const Run &run);
  Mapped mappedInBestCrs(const std::vector<WishedStop> &stops, const Run &run) const;
  std::vector<TourStop> framed(const std::vector<WishedStop> &stops, const Mapped &mapped, const Run &run,
                               const Control &control);

  StopReader mStops;
  ScreenCovers mCovers;
  ClockOptions mClock;
  Time mDuration;
  QSize mSize;
  QgsCoordinateReferenceSystem mChosenCrs;
  QgsCoordinateReferenceSystem mProjectCrs;
};

} // namespace tl
