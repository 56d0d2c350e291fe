#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/surroundings.h"
#include "processing/input/overlay/screen_covers.h"
#include "processing/labels/measure/obstacle_layer.h"
#include "processing/run/parameters.h"

namespace tl {

/// The options that say what labels must stay clear of.
class SceneryReader {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit SceneryReader(const Run &run);

  /// `names` gets one for each obstacle and screen area.
  Surroundings read(const MapCamera &camera, const KeyframeTree &tree, QStringList &names, const Run &run,
                    const Control &control);

private:
  std::vector<std::unique_ptr<ObstacleLayer>> mLayers;
  double mMargin;
  double mMarkerSize;
  ScreenCovers mCovers;
};

} // namespace tl
