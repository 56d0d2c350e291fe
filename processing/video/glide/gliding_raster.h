#pragma once

#include "processing/video/glide/raster_plates.h"
#include "processing/video/glide/stand_in_layer.h"

namespace tl {

/// Draws a raster from its plates. QGIS picks the nearest cell for each pixel of each frame, so in a slow
/// move its picture trembles.
class GlidingRaster : public StandInLayer {
public:
  /// `plain` draws the frames that no mesh fits.
  GlidingRaster(std::unique_ptr<QgsMapLayer> plain, std::shared_ptr<RasterPlates> plates);

  /// Call this before each rendering. `zooms` are the pixel sizes shortly before and after it, as shares of
  /// its own; their levels are blended. `failures` counts those of servers.
  void prepareFor(std::vector<double> zooms, std::function<qint64()> failures);

  QgsPluginLayer *clone() const override {
    return std::make_unique<GlidingRaster>(std::unique_ptr<QgsMapLayer>(mPlain->clone()), mPlates).release();
  }
  QgsMapLayerTemporalProperties *temporalProperties() override { return mPlain->temporalProperties(); }
  QgsMapLayerRenderer *createMapRenderer(QgsRenderContext &context) override;

private:
  class Renderer;

  QgsMapLayer *mPlain; ///< A child, so that it changes threads along.
  std::shared_ptr<RasterPlates> mPlates;
  std::vector<double> mZooms;
  std::function<qint64()> mFailures;
};

} // namespace tl
