#pragma once

#include "processing/film/request.h"

namespace tl {

/// A camera with the labels that it sees, before any is chosen to be shown.
struct UnscheduledFilm {
  std::shared_ptr<const MapCamera> camera;
  std::shared_ptr<const LabelIndex> index;
  /// The time spent on the camera and the events, without that for reading.
  double buildSeconds = 0;
};

/// The open layers of a request. They are opened on the thread that owns them, and read on any.
class FilmSources {
public:
  FilmSources(const CameraRequest &camera, const LabelRequest &labels, const Run &run);

  bool followsTracks() const { return mLabels.followsTracks(); }
  /// Labels that the edits name, or that the earlier plan shows, are not thinned out. This takes the progress
  /// bar up to `toPercent`.
  UnscheduledFilm build(const EditsAndPrevious &earlier, const Run &run, double toPercent);

private:
  LabelSources mLabels;
  std::unique_ptr<CameraSource> mCamera;
  std::shared_ptr<const QgsMapSettings> mProject;
};

} // namespace tl
