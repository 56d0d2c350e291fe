#include "processing/algorithms/whole_job.h"

namespace tl {

Recipe labelTourRecipe() {
  const auto declareCamera = [](const Parameters &parameters) {
    declareTourCamera(parameters);
    declareTimeFields(parameters);
  };
  const auto readCamera = [](const Arguments &arguments, Request &request) {
    request.camera = readTourCamera(arguments);
    request.labels.options.timeFields = readTimeFields(arguments);
  };
  return recipeOf(
      {.name = "labeltour",
       .title = Text::tr("Label a tour"),
       .help = Text::tr(
           "Plans flicker-free labels for a map that flies from stop to stop.\n\n"
           "The stops are points, lines or areas, or the project's spatial bookmarks. “Add this view” in "
           "the panel takes them from the canvas. Give a stop a time, and the clock waits there while the "
           "camera does.\n\n"
           "When the result has loaded, press play in the Temporal Controller. “Export animation” makes "
           "a video of it."),
       .firstScreen = {"STOPS", "STOP_CAPTION", "DURATION", "FRAME"},
       .declareCamera = declareCamera,
       .readCamera = readCamera,
       .hasBetterDefaults = true});
}

} // namespace tl
