#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/tiles/tile_grid.h"

#include <qgspallabeling.h>

#include <bitset>

namespace tl {

class KeyframeTree;

/// A film cut into quarters of a tile zoom. Within one, a style is taken to stay the same.
class ZoomSteps {
public:
  struct Step {
    double zoom = 0;
    int styleLevel = 0;
    int level = 0;
    SpanSet times;
  };
  /// Some of the steps, by their indices.
  using Choice = std::bitset<128>;

  /// `shown` are the times at which the layer is drawn.
  ZoomSteps(const TileGrid &grid, const MapCamera &camera, const KeyframeTree &tree, const SpanSet &shown);

  const std::vector<Step> &all() const { return mSteps; }
  SpanSet timesOf(const Choice &choice) const;
  /// Those that the camera sees during these steps.
  std::set<TileId> tilesSeen(const Choice &choice, const Control &control) const;
  /// The settings for a layer that is no tile layer, and so has no variables for the zoom.
  QgsPalLayerSettings withoutZoomVariables(const QgsPalLayerSettings &settings) const;

private:
  QString withoutZoomVariables(const QString &expression) const;

  const TileGrid &mGrid;
  const MapCamera &mCamera;
  std::vector<Step> mSteps;
  QString mZoomExpression;
  QString mLevelExpression;
};

/// What QGIS tells a tile style about the zoom.
void setZoomVariables(QgsExpressionContextScope &scope, double zoom, int styleLevel, bool areStatic);

} // namespace tl
