#include "processing/algorithms/whole_job.h"

namespace tl {

Recipe labelRouteRecipe() {
  const auto readCamera = [](const Arguments &arguments, Request &request) {
    request.camera = readRouteCamera(arguments);
  };
  return recipeOf(
      {.name = "labelroute",
       .title = Text::tr("Label a route"),
       .help = Text::tr(
           "Plans flicker-free labels for a map that travels along a route.\n\n"
           "The camera follows the route like a car's navigation screen. Labels look as their layers say, "
           "never overlap or jump, and stay as long as they can.\n\n"
           "When the result has loaded, press play in the Temporal Controller. “Export animation” makes "
           "a video of it."),
       .firstScreen = {"ROUTE", "DURATION", "ORIENTATION", "FRAME", "OPENING"},
       .declareCamera = declareRouteCamera,
       .readCamera = readCamera});
}

} // namespace tl
