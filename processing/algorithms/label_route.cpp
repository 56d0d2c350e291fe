#include "processing/algorithms/whole_job.h"
#include "processing/film/camera/route_camera_step.h"

namespace tl {
namespace {

class LabelRoute : public WholeJob {
public:
  static void declare(const Parameters &parameters) { declareAround(parameters, &RouteCameraStep::declare); }
  explicit LabelRoute(const Run &run) : WholeJob(run), mCamera(run) {}

private:
  MapCamera makeCamera(const Run &run, const Control &control, double &buildSeconds) override {
    return mCamera.run(run, control, buildSeconds);
  }

  RouteCameraStep mCamera;
};

} // namespace

Recipe labelRouteRecipe() {
  return recipeOf<LabelRoute>(
      "labelroute", Text::tr("Label a route"), false,
      Text::tr(
          "Plans flicker-free labels for a map that travels along a route.\n\n"
          "The camera follows the route like a car's navigation screen. Labels look as their layers say, "
          "never overlap or jump, and stay as long as they can.\n\n"
          "When the result has loaded, press play in the Temporal Controller. “Export animation” makes "
          "a video of it."));
}

} // namespace tl
