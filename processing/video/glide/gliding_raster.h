#pragma once

#include "processing/video/glide/raster_patch_cache.h"
#include "processing/video/glide/stand_in_layer.h"
#include <qgsmapsettings.h>

namespace tl {

/// This layer draws a raster from patches that lie fixed on the ground. QGIS picks the nearest cell for each
/// pixel of each frame, so in a slow move its own picture trembles.
class GlidingRaster : public StandInLayer {
public:
  /// `plain` is an ordinary copy of the layer, which draws the frames that no mesh fits.
  GlidingRaster(std::unique_ptr<QgsMapLayer> plain, std::shared_ptr<RasterPatchCache> patches);

  /// Call this before each rendering. `zooms` are the pixel sizes shortly before and after the frame, as
  /// multiples of its own, and their levels are blended. `failures` tells how often servers have failed so
  /// far. A tilted view may then be drawn in several parts.
  void prepareFor(const QgsMapSettings &view, std::vector<double> zooms, std::function<qint64()> failures);

  QgsPluginLayer *clone() const override {
    return std::make_unique<GlidingRaster>(std::unique_ptr<QgsMapLayer>(mPlain->clone()), mPatches).release();
  }
  QgsMapLayerTemporalProperties *temporalProperties() override { return mPlain->temporalProperties(); }
  QgsMapLayerRenderer *createMapRenderer(QgsRenderContext &context) override;

private:
  class Renderer;

  /// The plain layer is a child of this object, so that it moves to another thread along with it.
  QgsMapLayer *mPlain;
  std::shared_ptr<RasterPatchCache> mPatches;
  /// The frame has this many pixels for a planned one.
  double mResolution = 1;
  /// This holds all the ground that a tilted view shows, in the map's CRS.
  std::optional<QgsRectangle> mTiltedGround;
  std::vector<double> mZooms;
  std::function<qint64()> mFailures;
};

} // namespace tl
