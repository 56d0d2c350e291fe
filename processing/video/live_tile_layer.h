#pragma once

#include "processing/video/glide/stand_in_layer.h"
#include "processing/video/tile_cache.h"

namespace tl {

/// This layer stands in for a vector-tile layer on a canvas, and draws its symbols as the export does. It
/// reads the tiles while it is drawn, so the window never waits for them.
class LiveTileLayer : public StandInLayer {
public:
  /// `currentView` gives the settings of the canvas when a drawing begins.
  LiveTileLayer(const QgsMapLayer &original, std::shared_ptr<TileCache> cache,
                std::function<QgsMapSettings()> currentView);

  QgsPluginLayer *clone() const override {
    return std::make_unique<LiveTileLayer>(*this, mCache, mCurrentView).release();
  }
  QgsMapLayerRenderer *createMapRenderer(QgsRenderContext &context) override;

private:
  std::shared_ptr<TileCache> mCache;
  std::function<QgsMapSettings()> mCurrentView;
};

} // namespace tl
