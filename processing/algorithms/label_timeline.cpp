#include "processing/algorithms/whole_job.h"
#include "processing/steps/still_camera_step.h"

namespace tl {
namespace {

class LabelTimeline : public WholeJob {
public:
  static void declare(const Parameters &parameters) { declareAround(parameters, &StillCameraStep::declare); }
  explicit LabelTimeline(const Run &run) : WholeJob(run), mCamera(run) {}

private:
  MapCamera makeCamera(const Run &run, const Control &control, double &) override {
    return mCamera.run(instanceStep(), run, control);
  }

  StillCameraStep mCamera;
};

} // namespace

Recipe labelTimelineRecipe() {
  return recipeOf<LabelTimeline>(
      "labeltimeline", Text::tr("Label a timeline"), false,
      Text::tr("Plans flicker-free labels for a still view in which features come, go or move.\n\n"
               "Switch on “Dynamic Temporal Control” in each layer's properties first. An event needs a "
               "duration there, or has to accumulate, to be seen at all. "
               "For ships, buses or animals, give the track id under the advanced parameters."));
}

} // namespace tl
