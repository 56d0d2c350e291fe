#include "core/compat/build_instance.h"

namespace tl {
namespace {

MapSymbol symbolOf(const Label &label) {
  return {.anchor = label.anchor,
          .box = label.box,
          .lifetime = label.lifetime,
          .minPixelSize = label.minPixelSize,
          .maxPixelSize = label.maxPixelSize};
}

Surroundings surroundingsOf(const Scenery &scenery) {
  Surroundings surroundings{.obstacles = scenery.obstacles,
                            .obstacleMargin = scenery.obstacleMargin,
                            .screenAreas = scenery.screenAreas,
                            .covers = scenery.covers};
  surroundings.symbols.reserve(scenery.symbols.size());
  for (const Label &symbol : scenery.symbols)
    surroundings.symbols.push_back(symbolOf(symbol));
  if (scenery.marker)
    surroundings.marker = symbolOf(*scenery.marker);
  return surroundings;
}

} // namespace

Instance buildInstance(const KeyframeTree &tree, const Scene &scene, const EventOptions &options,
                       const Control &control) {
  const InstanceOptions translated{.minVisible = options.minVisible,
                                   .surroundings = surroundingsOf(options.scenery),
                                   .thins = options.thins,
                                   .mostConflicts = options.mostConflicts,
                                   .kept = options.kept};
  return instanceOf(tree, scene, translated, control);
}

Instance buildInstance(const Camera &camera, const std::vector<Label> &labels, const EventOptions &options,
                       const Control &control) {
  return buildInstance(KeyframeTree(camera), labels, options, control);
}

Instance buildInstance(const KeyframeTree &tree, const std::vector<Label> &labels,
                       const EventOptions &options, const Control &control) {
  return buildInstance(tree, sceneOf(labels), options, control);
}

} // namespace tl
