#pragma once

#include "processing/video/tile_cache.h"

#include <qgspluginlayer.h>

namespace tl {

/// Stands in for a vector-tile layer in one thread's frames. It draws that layer's symbols from a cache.
class CachedTileLayer : public QgsPluginLayer {
public:
  CachedTileLayer(const QgsMapLayer &original, std::shared_ptr<TileCache> cache);

  /// Call this before each rendering. It fails if a tile cannot be read.
  void prepareFor(const QgsMapSettings &view, const Control &control);

  QgsPluginLayer *clone() const override {
    return std::make_unique<CachedTileLayer>(*this, mCache).release();
  }
  QgsMapLayerRenderer *createMapRenderer(QgsRenderContext &context) override;
  bool readSymbology(const QDomNode &, QString &, QgsReadWriteContext &, StyleCategories) override {
    return true;
  }
  bool writeSymbology(QDomNode &, QDomDocument &, QString &, const QgsReadWriteContext &,
                      StyleCategories) const override {
    return true;
  }
  void setTransformContext(const QgsCoordinateTransformContext &) override {}

private:
  class Renderer;

  std::shared_ptr<TileCache> mCache;
  std::vector<QgsVectorTileBasicRenderer> mRenderers; ///< One for each style.
  std::vector<std::shared_ptr<const DrawableTile>> mTiles;
  double mScale = 1;
};

} // namespace tl
