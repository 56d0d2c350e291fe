#pragma once

#include "processing/animation/map_camera.h"
#include "processing/qgis/map_crs.h"
#include "processing/video/glide/raster_patch_cache.h"

namespace tl {

/// These are the frames of an export.
struct FramesToDraw {
  qint64 count = 0;
  std::function<Time(qint64)> timeOf;
  /// They have this multiple of the planned size.
  double resolution = 1;
};

/// This class finds, without any request, how many tiles a film would fetch for one raster layer.
class RasterTileCount {
public:
  /// Counting stops once there are more tiles than this, so no limit may be higher.
  static constexpr int kMostCounted = 1'000'000;

  /// Returns whether a layer has raster tiles from a server.
  static bool isNeededFor(const QgsMapLayer &layer);
  /// The constructor must run on the thread that owns the layer. `patches` are those from which the film
  /// draws the layer, or null if QGIS draws it.
  RasterTileCount(QgsRasterLayer &layer, std::shared_ptr<const RasterPatchCache> patches,
                  const MapCamera &camera, const QgsCoordinateTransformContext &transforms);

  const QString &layerName() const { return mLayerName; }
  /// Returns how many different tiles the frames need.
  qint64 tilesFor(const FramesToDraw &frames, const MapCamera &camera, const Control &control) const;

private:
  bool isShownAt(double scale) const;

  QString mLayerName;
  QgsRectangle mExtent;
  /// The layer's scale range has these denominators at its ends. 0 is no end.
  double mFinest;
  double mCoarsest;
  bool mBlendsLevels;
  std::shared_ptr<const RasterPatchCache> mPatches;
  MapProjection mToLayer;
};

} // namespace tl
