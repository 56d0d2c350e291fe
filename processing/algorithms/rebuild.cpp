#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/instance_step.h"
#include "processing/algorithms/steps/solve_options.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/input/tables/position_fields.h"

namespace tl {
namespace {

/// A route's TIME_FIELD is about the route, and says nothing of the layers.
TimeFields timeFieldsOfLayers(const QVariantMap &parameters) {
  if (parameters.contains("ROUTE"))
    return {};
  return {.start = parameters["TIME_FIELD"].toString().trimmed(),
          .end = parameters["END_FIELD"].toString().trimmed()};
}

class Rebuild : public Job {
public:
  static void declare(const Parameters &parameters) {
    InstanceStep::declareLayers(parameters);
    declareCameraInput(parameters);
    InstanceStep::declare(parameters);
    PositionFields::declare(parameters);
    declareRules(parameters);
    NotesReader::declare(parameters);
  }
  explicit Rebuild(const Run &run)
      : mCamera(run), mNotes(run), mInstance(run, timeFieldsOfLayers(run.parameters())),
        mRules(readRules(run)) {
    const QgsVectorLayer *labels = QgsProcessingParameters::parameterAsVectorLayer(
        run.definition("PREVIOUS"), run.parameters(), run.context());
    if (labels && labels->fields().field(field::kText).length() > 0)
      mInstance.keepOneLookFor("ACTIVITIES");
  }

  /// The stored camera stands for the route, the stops and the extent.
  bool readsAllTables() const override { return false; }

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
