#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/focus.h"
#include "core/scene/surroundings.h"
#include "processing/input/overlay/screen_covers.h"
#include "processing/labels/measure/obstacle_layer.h"

namespace tl {

/// These options say what labels must stay clear of.
struct SceneryOptions {
  LayerReference obstacles;
  /// This many pixels are kept free around each obstacle.
  double obstacleMargin = 0;
  /// A square with a side of this many pixels is kept free around the traveller.
  double markerSize = 0;
  /// Whether the marker touches no label, not even that of a place which the traveller passes.
  bool keepsMarkerFree = false;
  ScreenOptions screen;
};

/// This class reads the obstacles and the covered parts of the screen.
class SceneryReader {
public:
  /// The constructor must run on the thread that owns the layers.
  SceneryReader(const SceneryOptions &options, const Run &run);

  const std::vector<std::unique_ptr<ObstacleLayer>> &layers() const { return mLayers; }
  /// Reads all that labels must avoid. A name for each obstacle and each screen area is added to `names`.
  /// Labels leave the markers of `stops` free, even if the options ask for no room round the traveller.
  Surroundings read(const MapCamera &camera, const KeyframeTree &tree, const std::vector<Focus::Stop> &stops,
                    QStringList &names, const Run &run, const Control &control);

private:
  std::vector<std::unique_ptr<ObstacleLayer>> mLayers;
  double mMargin;
  double mMarkerSize;
  bool mKeepsMarkerFree;
  ScreenCovers mCovers;
};

} // namespace tl
