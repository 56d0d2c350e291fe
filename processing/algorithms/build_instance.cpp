#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/instance_step.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/input/tables/position_fields.h"

namespace tl {
namespace {

class BuildInstance : public Job {
public:
  static void declare(const Parameters &parameters) {
    InstanceStep::declareLayers(parameters);
    declareCameraInput(parameters);
    InstanceStep::declare(parameters);
    PositionFields::declare(parameters);
    NotesReader::declare(parameters);
    declareInstanceOutputs(parameters, Parameters::Made::ByDefault);
    parameters.result("BUILD_SECONDS", Text::tr("Seconds spent on the events"));
    InstanceStep::declareResults(parameters);
  }
  explicit BuildInstance(const Run &run) : mCamera(run), mNotes(run), mInstance(run) {}

  void process(const Run &run, Outputs &outputs) override {
    mInstance.fitTo(outputs);
    const MapCamera camera = mCamera.read(run);
    double seconds = 0;
    const InstanceTable table = mInstance.run(camera, mNotes.read(run), run, 70, seconds);
    run.step(Text::tr("Writing the layers"), 70, 100);
    writeInstance(table, outputs);
    outputs.set("BUILD_SECONDS", seconds);
    outputs.set("THINNED", table.instance.thinned());
  }

private:
  CameraInput mCamera;
  NotesReader mNotes;
  InstanceStep mInstance;
};

} // namespace

Recipe buildInstanceRecipe() {
  return recipeOf<BuildInstance>(
      "buildinstance", Text::tr("Find label events"), true,
      Text::tr("Finds, to the millisecond, when each label is in view (presences) and when two overlap "
               "(conflicts).\n\n"
               "The camera can be any table of keyframes, also one that pans, turns and zooms at once."));
}

} // namespace tl
