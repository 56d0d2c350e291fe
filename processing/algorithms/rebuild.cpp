#include "processing/algorithms/algorithm.h"
#include "processing/camera/stored_camera.h"
#include "processing/steps/instance_step.h"
#include "processing/steps/solve_options.h"

namespace tl {
namespace {

class Rebuild : public Job {
public:
  static void declare(const Parameters &parameters) {
    InstanceStep::declareLayers(parameters);
    declareCameraInput(parameters);
    InstanceStep::declare(parameters);
    declareRules(parameters);
    NotesReader::declare(parameters);
  }
  explicit Rebuild(const Run &run)
      : mCamera(run), mNotes(run),
        mInstance(run, {run.parameters()["TIME_FIELD"].toString(), run.parameters()["END_FIELD"].toString()}),
        mRules(readRules(run)) {
    const QgsVectorLayer *labels = QgsProcessingParameters::parameterAsVectorLayer(
        run.definition("PREVIOUS"), run.parameters(), run.context());
    if (labels && labels->fields().field(field::kText).length() > 0)
      mInstance.keepOneLookFor("ACTIVITIES");
  }

  void process(const Run &run, Outputs &) override {
    const Notes notes = mNotes.read(run);
    MapCamera camera = mCamera.read(run);
    double seconds = 0;
    InstanceTable table = mInstance.run(camera, notes, run, 100, seconds);
    keep({std::move(table), std::move(camera), mRules, notes.edits});
  }

private:
  CameraInput mCamera;
  NotesReader mNotes;
  InstanceStep mInstance;
  Rules mRules;
};

} // namespace

Recipe rebuildRecipe() {
  return recipeOf<Rebuild>("rebuild", Text::tr("Preparing the labels for edits"), true, {});
}

} // namespace tl
