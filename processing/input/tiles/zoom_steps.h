#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/tiles/tile_grid.h"

#include <qgspallabeling.h>

#include <bitset>

namespace tl {

class KeyframeTree;

/// Cuts a film into steps, each a quarter of a tile zoom. Within one step, a style is taken to stay the same.
class ZoomSteps {
public:
  struct Step {
    double zoom = 0;
    int styleLevel = 0;
    int level = 0;
    SpanSet times;
  };
  /// A choice has a bit for each step, by its index.
  using Choice = std::bitset<128>;

  /// `shown` are the times at which the layer is drawn.
  ZoomSteps(const TileGrid &grid, const MapCamera &camera, const KeyframeTree &tree, const SpanSet &shown);

  const std::vector<Step> &all() const { return mSteps; }
  SpanSet timesOf(const Choice &choice) const;
  /// Returns the tiles that the camera sees during these steps.
  std::set<TileId> tilesSeen(const Choice &choice, const Control &control) const;
  /// Rewrites label settings for a layer that is no tile layer, and so has no variables for the zoom.
  QgsPalLayerSettings withoutZoomVariables(const QgsPalLayerSettings &settings) const;

private:
  QString withoutZoomVariables(const QString &expression) const;

  const TileGrid &mGrid;
  const MapCamera &mCamera;
  std::vector<Step> mSteps;
  QString mZoomExpression;
  QString mLevelExpression;
};

/// Sets the variables by which QGIS tells a tile style about the zoom.
void setZoomVariables(QgsExpressionContextScope &scope, double zoom, int styleLevel, bool areStatic);

} // namespace tl
