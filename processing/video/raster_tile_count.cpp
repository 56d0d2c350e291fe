#include "processing/video/raster_tile_count.h"

#include "processing/input/web/layer_server.h"
#include "processing/video/frame_describer.h"

namespace tl {
namespace {

/// This is the ground that a frame shows, in the CRS of a layer.
struct GroundOfFrame {
  /// The bounds are null if the CRS ends in view.
  QgsRectangle bounds;
  /// A planned pixel in the middle of the view reaches this far along each axis.
  Point pixel;
};

GroundOfFrame groundOfFrame(const View &view, const Box &frame, const MapProjection &toLayer) {
  const Rotation unturned = Rotation::ofDegrees(-view.rotation);
  const auto inLayer = [&](Point flat) {
    return toLayer.toMap(view.centre + unturned.apply(flat) * view.pixelSize);
  };
  const Point across = inLayer({1, 0}) - inLayer({0, 0});
  const Point up = inLayer({0, 1}) - inLayer({0, 0});
  const Point pixel{std::hypot(across.x, up.x), std::hypot(across.y, up.y)};
  // In another CRS the sides of the frame bend, so a grid of points is projected.
  constexpr int kCells = 4;
  const Box flat = view.perspective().groundUnder(frame);
  Envelope bounds;
  for (int row = 0; row <= kCells; ++row) {
    for (int column = 0; column <= kCells; ++column) {
      const Point point =
          inLayer({flat.left + flat.width * column / kCells, flat.bottom + flat.height * row / kCells});
      if (!point.isFinite())
        return {.bounds = QgsRectangle(), .pixel = pixel};
      bounds.include(point);
    }
  }
  return {.bounds = QgsRectangle(bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y), .pixel = pixel};
}

/// Holds the tiles of one level that the frames so far have needed.
class TilesOfLevel {
public:
  /// Returns how many of these tiles are new.
  qint64 add(const QRect &tiles) {
    const qint64 area = qint64(tiles.width()) * tiles.height();
    if (area > RasterTileCount::kMostCounted)
      return area;
    const qint64 before = mSeen.size();
    for (const QRect &fresh : QRegion(tiles) - std::exchange(mLast, tiles)) {
      for (int row = fresh.top(); row <= fresh.bottom(); ++row) {
        for (int column = fresh.left(); column <= fresh.right(); ++column)
          mSeen.insert({column, row});
      }
    }
    return mSeen.size() - before;
  }

private:
  QSet<QPair<int, int>> mSeen;
  QRect mLast;
};

} // namespace

bool RasterTileCount::isNeededFor(const QgsMapLayer &layer) {
  const auto *raster = qobject_cast<const QgsRasterLayer *>(&layer);
  return raster && raster->isValid() && RasterPatchCache::hasTiles(*raster) && serverOf(layer).isValid();
}

RasterTileCount::RasterTileCount(QgsRasterLayer &layer, std::shared_ptr<const RasterPatchCache> patches,
                                 const MapCamera &camera, const QgsCoordinateTransformContext &transforms)
    : mLayerName(layer.name()), mExtent(layer.extent()),
      mFinest(layer.hasScaleBasedVisibility() ? layer.maximumScale() : 0),
      mCoarsest(layer.hasScaleBasedVisibility() ? layer.minimumScale() : 0),
      mBlendsLevels(patches != nullptr),
      mPatches(patches ? std::move(patches) : std::make_shared<const RasterPatchCache>(layer)),
      mToLayer(camera.crs, layer.crs(), transforms) {}

bool RasterTileCount::isShownAt(double scale) const {
  return scale >= mFinest && (mCoarsest == 0 || scale < mCoarsest);
}

qint64 RasterTileCount::tilesFor(const FramesToDraw &frames, const MapCamera &camera,
                                 const Control &control) const {
  // A frame that is smaller than planned is drawn at the planned size.
  const double fineness = std::max(1.0, frames.resolution);
  const bool hasScaleRange = mFinest > 0 || mCoarsest > 0;
  std::map<double, TilesOfLevel> byPixelSize;
  qint64 count = 0;
  for (qint64 frame = 0; frame < frames.count && count <= kMostCounted; ++frame) {
    const Time time = frames.timeOf(frame);
    control.throwIfCancelled();
    const GroundOfFrame ground =
        groundOfFrame(camera.camera.at(double(time)), camera.camera.frame(), mToLayer);
    if (!ground.pixel.isFinite() || (hasScaleRange && !isShownAt(camera.settingsAt(time).scale())))
      continue;
    const std::vector<double> zooms =
        mBlendsLevels ? zoomsAround(time, camera.camera) : std::vector<double>();
    for (const auto &[level, weight] : mPatches->levelsFor(ground.pixel * (1 / fineness), fineness, zooms))
      count += byPixelSize[level.readWidth].add(
          mPatches->tilesUnder(ground.bounds.isNull() ? mExtent : ground.bounds, level));
  }
  return count;
}

} // namespace tl
