#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/surroundings.h"
#include "processing/input/overlay/screen_covers.h"
#include "processing/labels/measure/obstacle_layer.h"

namespace tl {

/// What labels must stay clear of.
struct SceneryOptions {
  LayerReference obstacles;
  /// The room around each obstacle, in pixels.
  double obstacleMargin = 0;
  /// The side of the square around the traveller that is kept clear, in pixels.
  double markerSize = 0;
  ScreenOptions screen;
};

/// Reads the obstacles and the covered parts of the screen.
class SceneryReader {
public:
  /// On the thread that owns the layers.
  SceneryReader(const SceneryOptions &options, const Run &run);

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
