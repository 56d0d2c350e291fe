#pragma once

#include "core/camera/tour.h"
#include "processing/film/camera/camera_source.h"
#include "processing/film/camera/stop_reader.h"
#include "processing/film/camera/tour_crs.h"
#include "processing/film/camera/view_options.h"
#include "processing/input/overlay/screen_covers.h"

namespace tl {

/// Asks for a camera that flies from stop to stop.
struct TourCameraRequest {
  StopOptions stops;
  /// The whole tour takes this long. With 0, each flight takes its own time.
  Time duration = 0;
  /// Each hold zooms in by this share a second.
  double drift = 0;
  QSize viewSize;
  /// If this is invalid, the project's CRS is tried, and then one that suits the tour.
  QgsCoordinateReferenceSystem crs;
  ClockOptions clock;
  /// Each stop is kept clear of what these put on the screen.
  ScreenOptions screen;
};

class TourCameraSource : public CameraSource {
public:
  TourCameraSource(const TourCameraRequest &request, const Run &run);

  MapCamera make(const LayerMeasurers &layers, const Run &run, const Control &control,
                 double &buildSeconds) override;

private:
  /// Holds the stops as they lie in one CRS.
  struct Mapped {
    QgsCoordinateReferenceSystem crs;
    std::vector<std::vector<Point>> shapes = {};
    QString lost = {}; ///< This is the title of the first stop that the CRS cannot hold, if there is one.
    QStringList beyondSeam = {}; ///< The stops with these titles are cut, or reached the long way round.
  };

  static Mapped mappedIn(const QgsCoordinateReferenceSystem &crs, const std::vector<WishedStop> &stops,
                         const std::vector<Whereabouts> &places, const Run &run);
  Mapped mappedInBestCrs(const std::vector<WishedStop> &stops, const Run &run) const;
  std::vector<TourStop> framed(const std::vector<WishedStop> &stops, const Mapped &mapped, const Run &run,
                               const Control &control);
  Clock clockFor(const Tour &tour, const Story &story, const Survey &layers, const Run &run) const;

  StopReader mStops;
  ScreenCovers mCovers;
  ClockOptions mClock;
  Time mDuration;
  double mDrift;
  QSize mSize;
  QgsCoordinateReferenceSystem mChosenCrs;
  QgsCoordinateReferenceSystem mProjectCrs;
};

} // namespace tl
