#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/camera_parameters.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/output_parameters.h"

namespace tl {
namespace {

class BuildTour : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareTourCamera(parameters);
    declarePositionFields(parameters);
    declareCameraOutput(parameters);
  }
  BuildTour(const Arguments &arguments, const Run &run) : mCamera(readTourCamera(arguments), run) {}

  void process(const Run &run, Outputs &outputs) override {
    double seconds = 0;
    writeCamera(mCamera.make({}, run, run.step(Text::tr("Planning the camera"), 0, 90), seconds), outputs);
  }

private:
  TourCameraSource mCamera;
};

} // namespace

Recipe buildTourRecipe() {
  return recipeOf<BuildTour>(
      "buildtour", Text::tr("Build camera from stops"), true,
      Text::tr("Turns stops into keyframes: the camera holds at each, and flies smoothly to the next.\n\n"
               "The stops are features, or the project's spatial bookmarks. Give the stops times, or give a "
               "start and an end time, "
               "and time-aware layers play under the tour."));
}

} // namespace tl
