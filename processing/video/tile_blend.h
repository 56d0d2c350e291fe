#pragma once

#include "processing/input/tiles/tile_grid.h"

#include <qgsvectortilebasicrenderer.h>

namespace tl {

/// A frame of vector tiles is drawn for its own scale. Shortly before and after their look changes at a
/// stroke, it is drawn again for a scale beyond that change, and the two pictures are mixed.
struct TileBlend {
  double otherScale = 0;
  /// The second picture has this share of the mix. If it is 0, there is no such picture.
  double share = 0;
};

/// Knows at which scales the look of vector tiles changes at a stroke: where other tiles are read, where a
/// rule starts or ends, and where a rule asks for the level or filters by the zoom.
class TileLooks {
public:
  /// The grid must outlive this object.
  TileLooks(const TileGrid &grid, const QList<QgsVectorTileBasicRendererStyle> &styles);

  /// `zooms` are the scales shortly before and after the frame, as multiples of its own.
  TileBlend blendAt(double scale, const std::vector<double> &zooms) const;

private:
  struct Rule {
    QgsVectorTileBasicRendererStyle style;
    bool asksForLevel = false;
    bool filtersByZoom = false;
  };

  bool looksAlike(double scale, double otherScale) const;

  const TileGrid &mGrid;
  std::vector<Rule> mRules;
};

} // namespace tl
