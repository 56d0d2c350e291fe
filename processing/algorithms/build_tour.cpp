#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/film/camera/tour_camera_step.h"
#include "processing/input/tables/position_fields.h"

namespace tl {
namespace {

class BuildTour : public Job {
public:
  static void declare(const Parameters &parameters) {
    TourCameraStep::declare(parameters);
    PositionFields::declare(parameters);
    declareCameraOutput(parameters);
  }
  explicit BuildTour(const Run &run) : mCamera(run) {}

  void process(const Run &run, Outputs &outputs) override {
    double seconds = 0;
    writeCamera(mCamera.run({}, run, run.step(Text::tr("Planning the camera"), 0, 90), seconds), outputs);
  }

private:
  TourCameraStep mCamera;
};

} // namespace

Recipe buildTourRecipe() {
  return recipeOf<BuildTour>(
      "buildtour", Text::tr("Build camera from stops"), true,
      Text::tr("Turns stops into keyframes: the camera holds at each, and flies smoothly to the next.\n\n"
               "The stops are features, or the project's spatial bookmarks. Give a start and an end time, "
               "and time-aware layers play under the tour."));
}

} // namespace tl
