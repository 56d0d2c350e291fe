#include "processing/algorithms/whole_job.h"

namespace tl {

Recipe labelTimelineRecipe() {
  const auto readCamera = [](const Arguments &arguments, Request &request) {
    request.camera = readTimelineCamera(arguments);
    request.labels.follow = arguments.text("FOLLOW").trimmed();
    request.labels.isTimeline = true;
    request.labels.options.timeFields = readTimeFields(arguments);
  };
  return recipeOf(
      {.name = "labeltimeline",
       .title = Text::tr("Label a timeline"),
       .help = Text::tr(
           "Plans flicker-free labels for a map on which features come, go or move.\n\n"
           "Give the field with the times, or else each layer's own temporal settings count. There, an "
           "event needs a duration, or has to accumulate, to be seen at all. "
           "GPX and FIT files, and lines with a time in each vertex, are moving points by themselves. "
           "For a table of ships, buses or animals, give the track id under the advanced parameters.\n\n"
           "The view stands still, unless you say which moving points it should follow."),
       .firstScreen = {"EXTENT", "FOLLOW", "TIME_FIELD", "END_FIELD", "DURATION", "FRAME"},
       .declareCamera = declareTimelineCamera,
       .readCamera = readCamera});
}

} // namespace tl
