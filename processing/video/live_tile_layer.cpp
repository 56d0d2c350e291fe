#include "processing/video/live_tile_layer.h"

#include "processing/video/cached_tile_layer.h"

#include <qgsmaplayerrenderer.h>

namespace tl {
namespace {

/// The renderer owns all that it draws from, since a canvas may still run one drawing when it starts the
/// next.
class LiveTileRenderer : public QgsMapLayerRenderer {
public:
  LiveTileRenderer(const StandInLayer &layer, std::shared_ptr<TileCache> cache, const QgsMapSettings &view,
                   QgsRenderContext &context)
      : QgsMapLayerRenderer(layer.id(), &context), mTiles(layer, std::move(cache)), mView(view) {}

  bool forceRasterRender() const override { return mTiles.isSeeThrough(); }

  bool render() override {
    try {
      mTiles.prepareFor(mView, /*zooms=*/{}, {[this] { return renderContext()->renderingStopped(); }, {}});
    } catch (const Cancelled &) {
      return false;
    } catch (const QgsException &error) {
      mErrors << error.what();
      return false;
    }
    return std::unique_ptr<QgsMapLayerRenderer>(mTiles.createMapRenderer(*renderContext()))->render();
  }

private:
  CachedTileLayer mTiles;
  QgsMapSettings mView;
};

} // namespace

LiveTileLayer::LiveTileLayer(const QgsMapLayer &original, std::shared_ptr<TileCache> cache,
                             std::function<QgsMapSettings()> currentView)
    : StandInLayer(original), mCache(std::move(cache)), mCurrentView(std::move(currentView)) {
  QgsMapLayer::setOpacity(original.opacity());
}

QgsMapLayerRenderer *LiveTileLayer::createMapRenderer(QgsRenderContext &context) {
  return std::make_unique<LiveTileRenderer>(*this, mCache, mCurrentView(), context).release();
}

} // namespace tl
