#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/camera_parameters.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/output_parameters.h"

namespace tl {
namespace {

class BuildCamera : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareRouteCamera(parameters);
    declarePositionFields(parameters);
    declareCameraOutput(parameters);
  }
  BuildCamera(const Arguments &arguments, const Run &run) : mCamera(readRouteCamera(arguments), run) {}

  void process(const Run &run, Outputs &outputs) override {
    double seconds = 0;
    writeCamera(mCamera.make({}, run, run.step(Text::tr("Planning the camera"), 0, 90), seconds), outputs);
  }

private:
  RouteCameraSource mCamera;
};

} // namespace

Recipe buildCameraRecipe() {
  return recipeOf<BuildCamera>(
      "buildcamera", Text::tr("Build camera from route"), true,
      Text::tr(
          "Turns a route into keyframes: where the map is, how it is turned and how far it is zoomed.\n\n"
          "Corners become curves, and the camera zooms out where it gets faster. You can edit the keyframes "
          "before you find the label events."));
}

} // namespace tl
