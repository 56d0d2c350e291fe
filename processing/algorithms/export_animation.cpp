#include "processing/algorithms/algorithm.h"
#include "processing/reading/camera_reader.h"
#include "processing/steps/film_step.h"

namespace tl {
namespace {

class ExportAnimation : public Job {
public:
  static void declare(const Parameters &parameters) {
    FilmStep::declareLabels(parameters);
    declareCameraInput(parameters);
    FilmStep::declare(parameters);
  }
  explicit ExportAnimation(const Run &run) : mCamera(run, "CAMERA"), mCrs(run.crs("CRS")), mFilm(run) {}

  std::vector<Use> otherInputs() const override { return mFilm.backgroundFiles(); }

  void process(const Run &run, Outputs &outputs) override {
    const MapCamera camera = readCamera(mCamera, mCrs, run.context().transformContext(),
                                        run.step(Text::tr("Reading the camera"), 0, 0));
    if (!mFilm.isPlannedFor(camera))
      run.warn(Text::tr("The labels were planned for another camera than “%1”, so they may overlap.")
                   .arg(mCamera.name()));
    mFilm.run(camera, run, outputs);
  }

private:
  TableSource mCamera;
  QgsCoordinateReferenceSystem mCrs;
  FilmStep mFilm;
};

} // namespace

Recipe exportAnimationRecipe() {
  return recipeOf<ExportAnimation>(
      "exportanimation", Text::tr("Export animation"), false,
      Text::tr("Renders the animation as an MP4, WebM or GIF file, or as PNG frames.\n\n"
               "The map follows the camera, and background layers follow their own temporal settings. The "
               "labeled layers' own labels are left out. A title, a clock, a scale bar or a credit comes "
               "from the project's decorations, or from a print layout."));
}

} // namespace tl
