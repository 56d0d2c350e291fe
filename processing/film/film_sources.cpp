#include "processing/film/film_sources.h"

#include "processing/qgis/project_map.h"

namespace tl {

FilmSources::FilmSources(const CameraRequest &camera, const LabelRequest &labels, const Run &run)
    : mLabels(labels, run), mCamera(openCamera(camera, mLabels.layers(), run)),
      mProject(mapSettingsOf(run.context().project())) {}

UnscheduledFilm FilmSources::build(const EditsAndPrevious &earlier, const Run &run, double toPercent) {
  UnscheduledFilm film;
  MapCamera camera = mCamera->make(mLabels.layers(), run, run.step(Text::tr("Planning the camera"), 0, 0),
                                   film.buildSeconds);
  camera.project = mProject;
  film.camera = std::make_shared<const MapCamera>(std::move(camera));
  film.index = std::make_shared<const LabelIndex>(
      mLabels.build(*film.camera, earlier, run, toPercent, film.buildSeconds),
      run.context().transformContext());
  return film;
}

} // namespace tl
