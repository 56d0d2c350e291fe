#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/parameters/camera_parameters.h"
#include "processing/algorithms/parameters/export_parameters.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

class ExportAnimation : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareExport(
        parameters.withFirstScreen({"ACTIVITIES", "CAMERA", "SIZE", "FPS", "MARKER", "TRAIL", "CONTENT"}));
  }
  ExportAnimation(const Arguments &arguments, const Run &run)
      : mStored(readStoredCamera(arguments), run), mCamera(mStored.read(run)),
        mExport(readExport(arguments), mCamera,
                readTravellerStyle(mStored.source().layer(), mStored.source().styleFile()), run) {}

  std::vector<Use> otherInputs() const override { return mExport.backgroundFiles(); }

  void process(const Run &run, Outputs &outputs) override {
    if (const QString warning = mismatchOf(mCamera, mStored.name(), mExport.plannedFor()); !warning.isEmpty())
      run.warn(warning);
    mExport.run(mCamera, run, outputs);
  }

private:
  StoredCameraSource mStored;
  MapCamera mCamera;
  FilmExport mExport;
};

} // namespace

Recipe exportAnimationRecipe() {
  return recipeOf<ExportAnimation>(
      "exportanimation", Text::tr("Export animation"), false,
      Text::tr("Renders the animation as an MP4, ProRes, WebM or GIF file, or as PNG frames.\n\n"
               "The map follows the camera, and background layers follow their own temporal settings. The "
               "labeled layers are drawn by the times of the plan, without their own labels. A title, a "
               "clock, a scale bar or a credit comes "
               "from the project's decorations, or from a print layout."));
}

} // namespace tl
