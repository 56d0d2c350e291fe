#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/film_step.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

class ExportAnimation : public Job {
public:
  static void declare(const Parameters &parameters) {
    FilmStep::declareLabels(parameters);
    declareCameraInput(parameters);
    FilmStep::declare(parameters);
  }
  explicit ExportAnimation(const Run &run)
      : mInput(run), mCamera(mInput.read(run)),
        mFilm(run, mCamera, readTravellerStyle(mInput.source().layer(), mInput.source().styleFile())) {}

  std::vector<Use> otherInputs() const override { return mFilm.backgroundFiles(); }

  void process(const Run &run, Outputs &outputs) override {
    if (const QString warning = mismatchOf(mCamera, mInput.name(), mFilm.plannedFor()); !warning.isEmpty())
      run.warn(warning);
    mFilm.run(mCamera, run, outputs);
  }

private:
  CameraInput mInput;
  MapCamera mCamera;
  FilmStep mFilm;
};

} // namespace

Recipe exportAnimationRecipe() {
  return recipeOf<ExportAnimation>(
      "exportanimation", Text::tr("Export animation"), false,
      Text::tr("Renders the animation as an MP4, ProRes, WebM or GIF file, or as PNG frames.\n\n"
               "The map follows the camera, and background layers follow their own temporal settings. The "
               "labeled layers' own labels are left out. A title, a clock, a scale bar or a credit comes "
               "from the project's decorations, or from a print layout."));
}

} // namespace tl
