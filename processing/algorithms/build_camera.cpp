#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/film/camera/route_camera_step.h"
#include "processing/input/tables/position_fields.h"

namespace tl {
namespace {

class BuildCamera : public Job {
public:
  static void declare(const Parameters &parameters) {
    RouteCameraStep::declare(parameters);
    PositionFields::declare(parameters);
    declareCameraOutput(parameters);
  }
  explicit BuildCamera(const Run &run) : mCamera(run) {}

  void process(const Run &run, Outputs &outputs) override {
    double seconds = 0;
    writeCamera(mCamera.run(run, run.step(Text::tr("Planning the camera"), 0, 90), seconds), outputs);
  }

private:
  RouteCameraStep mCamera;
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
