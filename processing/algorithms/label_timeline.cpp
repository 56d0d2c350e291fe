#include "processing/algorithms/whole_job.h"

namespace tl {

Recipe labelTimelineRecipe() {
  const auto readCamera = [](const Arguments &arguments, Request &request) {
    request.camera = readStillCamera(arguments);
    request.labels.options.timeFields = readTimeFields(arguments);
  };
  return recipeOf(
      {.name = "labeltimeline",
       .title = Text::tr("Label a timeline"),
       .help = Text::tr(
           "Plans flicker-free labels for a still view in which features come, go or move.\n\n"
           "Give the field with the times, or else each layer's own temporal settings count. There, an "
           "event needs a duration, or has to accumulate, to be seen at all. "
           "For ships, buses or animals, give the track id under the advanced parameters."),
       .firstScreen = {"EXTENT", "TIME_FIELD", "END_FIELD", "DURATION", "FRAME"},
       .declareCamera = declareStillCamera,
       .readCamera = readCamera});
}

} // namespace tl
