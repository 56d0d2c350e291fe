#include "processing/algorithms/whole_job.h"
#include "processing/film/camera/tour_camera_step.h"

namespace tl {
namespace {

class LabelTour : public WholeJob {
public:
  static void declare(const Parameters &parameters) {
    declareAround(parameters.withBetterDefaults(), &TourCameraStep::declare);
  }
  explicit LabelTour(const Run &run) : WholeJob(run), mCamera(run) {}

private:
  MapCamera makeCamera(const Run &run, const Control &control, double &buildSeconds) override {
    return mCamera.run(layers(), run, control, buildSeconds);
  }

  TourCameraStep mCamera;
};

} // namespace

Recipe labelTourRecipe() {
  return recipeOf<LabelTour>(
      "labeltour", Text::tr("Label a tour"), false,
      Text::tr("Plans flicker-free labels for a map that flies from stop to stop.\n\n"
               "The stops are points, lines or areas, or the project's spatial bookmarks. “Add this view” in "
               "the panel takes them from the canvas.\n\n"
               "When the result has loaded, press play in the Temporal Controller. “Export animation” makes "
               "a video of it."));
}

} // namespace tl
