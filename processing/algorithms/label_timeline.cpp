#include "processing/algorithms/whole_job.h"
#include "processing/film/camera/still_camera_step.h"

namespace tl {
namespace {

class LabelTimeline : public WholeJob {
public:
  static void declare(const Parameters &parameters) { declareAround(parameters, &StillCameraStep::declare); }
  explicit LabelTimeline(const Run &run)
      : WholeJob(run, {run.text("TIME_FIELD"), run.text("END_FIELD")}), mCamera(run, layers()) {}

private:
  MapCamera makeCamera(const Run &run, const Control &control, double &) override {
    return mCamera.run(layers(), run, control);
  }

  StillCameraStep mCamera;
};

} // namespace

Recipe labelTimelineRecipe() {
  return recipeOf<LabelTimeline>(
      "labeltimeline", Text::tr("Label a timeline"), false,
      Text::tr("Plans flicker-free labels for a still view in which features come, go or move.\n\n"
               "Give the field with the times, or else each layer's own temporal settings count. There, an "
               "event needs a duration, or has to accumulate, to be seen at all. "
               "For ships, buses or animals, give the track id under the advanced parameters."));
}

} // namespace tl
