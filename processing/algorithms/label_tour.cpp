#include "processing/algorithms/whole_job.h"

namespace tl {

Recipe labelTourRecipe() {
  const auto readCamera = [](const Arguments &arguments, Request &request) {
    request.camera = readTourCamera(arguments);
  };
  return recipeOf(
      {.name = "labeltour",
       .title = Text::tr("Label a tour"),
       .help = Text::tr(
           "Plans flicker-free labels for a map that flies from stop to stop.\n\n"
           "The stops are points, lines or areas, or the project's spatial bookmarks. “Add this view” in "
           "the panel takes them from the canvas.\n\n"
           "When the result has loaded, press play in the Temporal Controller. “Export animation” makes "
           "a video of it."),
       .declareCamera = declareTourCamera,
       .readCamera = readCamera,
       .hasBetterDefaults = true});
}

} // namespace tl
