#include "processing/provider.h"

#include "processing/algorithms/algorithm.h"
#include "processing/plugin_folder.h"

namespace tl {

QString Provider::name() const {
  return Text::tr("Temporal Labeling");
}

QIcon Provider::icon() const {
  return QIcon(svgIconPath());
}

QString Provider::svgIconPath() const {
  return iconPath("temporal_labeling");
}

void Provider::loadAlgorithms() {
  for (const Recipe &recipe :
       {labelRouteRecipe(), labelTimelineRecipe(), exportAnimationRecipe(), buildCameraRecipe(),
        buildInstanceRecipe(), solveRecipe(), validateRecipe(), compareRecipe()})
    addAlgorithm(std::make_unique<Algorithm>(recipe).release());
}

} // namespace tl
