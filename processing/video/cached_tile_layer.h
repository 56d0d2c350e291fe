#pragma once

#include "processing/video/glide/stand_in_layer.h"
#include "processing/video/tile_cache.h"

namespace tl {

/// This layer stands in for a vector-tile layer in one thread's frames. It draws that layer's symbols from a
/// cache.
class CachedTileLayer : public StandInLayer {
public:
  CachedTileLayer(const QgsMapLayer &original, std::shared_ptr<TileCache> cache);

  /// Call this before each rendering. `zooms` are the pixel sizes shortly before and after the frame, as
  /// multiples of its own, and their looks are blended. It fails if a tile cannot be read.
  void prepareFor(const QgsMapSettings &view, const std::vector<double> &zooms, const Control &control);

  QgsPluginLayer *clone() const override {
    return std::make_unique<CachedTileLayer>(*this, mCache).release();
  }
  QgsMapLayerRenderer *createMapRenderer(QgsRenderContext &context) override;

private:
  class Renderer;

  std::shared_ptr<TileCache> mCache;
  /// There is one renderer for each style.
  std::vector<QgsVectorTileBasicRenderer> mRenderers;
  std::vector<std::shared_ptr<const DrawableTile>> mTiles;
  double mScale = 1;
  TileBlend mBlend;
};

} // namespace tl
