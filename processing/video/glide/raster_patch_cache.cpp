#include "processing/video/glide/raster_patch_cache.h"

#include "processing/input/web/server_watch.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/video/glide/pixels.h"

#include <qgsdatasourceuri.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgsrasterrenderer.h>
#include <qgsrasterresamplefilter.h>

#include <QPainter>

#include <span>

namespace tl {
namespace {

/// Patches grow in steps of this many pixels as they are read, which is the size of a tile.
constexpr int kTile = 256;
/// At most this many pixels a side are read at once.
constexpr int kPiece = 8 * kTile;
/// Two patches are kept, because a zoom blends two levels.
constexpr std::size_t kKeptPatches = 2;

/// Returns the resolution that the user has given for XYZ tiles, as a multiple of 256 pixels, or else 0.
double tilePixelRatioOf(const QgsRasterLayer &layer) {
  QgsDataSourceUri source;
  source.setEncodedUri(layer.source());
  return source.param("tilePixelRatio").toDouble();
}

bool isClear(const QImage &image) {
  return std::ranges::all_of(std::span(image.constBits(), image.sizeInBytes()),
                             [](uchar byte) { return byte == 0; });
}

/// Returns how many pixels of a tile QGIS takes for one planned pixel when it chooses the zoom level, or 0 if
/// that is not known.
double tileFinenessOf(const QgsRasterLayer &layer) {
  QgsDataSourceUri source;
  source.setEncodedUri(layer.source());
  const double given = tilePixelRatioOf(layer);
  const bool isPlain = source.param("type") == "mbtiles" || source.param("url").contains("openstreetmap.org");
  if (given > 0)
    return given;
  // Older QGIS draws a raster with the planned pixels, whatever the resolution.
  return isPlain || Qgis::versionInt() < 33200 ? 1 : 0;
}

int powerOfTwoIn(double number) {
  return int(std::floor(std::log2(number) + 1e-6));
}

} // namespace

bool RasterPatchCache::hasTiles(const QgsRasterLayer &layer) {
  return layer.providerType() == "wms" && !layer.dataProvider()->nativeResolutions().isEmpty();
}

std::shared_ptr<RasterPatchCache> RasterPatchCache::of(QgsRasterLayer &layer) {
  const auto *temporal = qobject_cast<QgsRasterLayerTemporalProperties *>(layer.temporalProperties());
  if (!layer.isValid() || !layer.renderer() || layer.extent().isEmpty() ||
      !(hasTiles(layer) || (layer.providerType() == "gdal" && layer.width() > 0)))
    return nullptr;
  // The lines of contours have a width on the screen.
  const bool followsView =
      layer.renderer()->type() == "contour" ||
      QgsRasterMinMaxOrigin::extentString(layer.renderer()->minMaxOrigin().extent()) == "UpdatedCanvas";
  const bool followsTime = layer.pipe()->dataDefinedProperties().hasActiveProperties() ||
                           (temporal->isActive() && !compat::onlyHides(temporal->mode()));
  return followsView || followsTime ? nullptr : std::make_shared<RasterPatchCache>(layer);
}

RasterPatchCache::RasterPatchCache(QgsRasterLayer &layer)
    : mPipe(*layer.pipe()),
      mExtent(layer.extent()), mOrigin{mExtent.xMinimum(), mExtent.yMaximum()}, mCell{1, 1} {
  QgsRasterDataProvider &provider = *mPipe.provider();
  const bool providerResamples = layer.resamplingStage() == Qgis::RasterResamplingStage::Provider;
  QgsRasterResampleFilter &filter = *mPipe.resampleFilter();
  if (hasTiles(layer)) {
    mTileCells = layer.dataProvider()->nativeResolutions();
    mTilePixels = kTile * std::max(1.0, tilePixelRatioOf(layer));
    mTileFineness = tileFinenessOf(layer);
    if (!providerResamples && filter.zoomedOutResampler())
      mTileFineness = std::max(1.0, mTileFineness) * filter.maxOversampling();
    // Web Mercator tiles are counted from the origin of the CRS, since their extent may be only that of their
    // content.
    if (layer.crs().authid() == "EPSG:3857")
      mOrigin = Point();
    provider.setDpi(-1);
  } else {
    mCell = {mExtent.width() / layer.width(), mExtent.height() / layer.height()};
    mFinestLevel = providerResamples && int(layer.dataProvider()->zoomedInResamplingMethod()) != 0 ? -4 : 0;
    mIsSmooth = providerResamples ? mFinestLevel < 0 : filter.zoomedInResampler() != nullptr;
  }
  // The mesh does the work of the resamplers.
  filter.setZoomedInResampler(nullptr);
  filter.setZoomedOutResampler(nullptr);
  provider.setZoomedOutResamplingMethod({});
  provider.moveToThread(nullptr);
}

RasterPatchCache::Level RasterPatchCache::levelFor(Point pixel, double resolution) const {
  const auto squareOf = [](int power) { return int(std::exp2(std::clamp(power, 0, 4))); };
  if (mTileCells.isEmpty()) {
    // Zoomed out, QGIS would skip cells. Reading twice as many a side keeps thin lines whole.
    const int power = std::max(mFinestLevel, powerOfTwoIn(std::max(pixel.x / mCell.x, pixel.y / mCell.y)));
    const int square = power > 0 ? 2 : 1;
    return {mCell.x * std::exp2(power) / square, square};
  }
  const double wanted = mTileFineness > 0 ? pixel.x * resolution / mTileFineness : pixel.x;
  const double cell = std::ranges::min(mTileCells, {}, [&](double own) { return std::abs(own - wanted); });
  return {cell, squareOf(powerOfTwoIn(pixel.x / cell))};
}

std::vector<RasterPatchCache::WeighedLevel>
RasterPatchCache::levelsFor(Point pixel, double resolution, const std::vector<double> &zooms) const {
  std::vector<WeighedLevel> levels{{.level = levelFor(pixel, resolution), .weight = 1}};
  for (const double zoom : zooms) {
    const Level level = levelFor(pixel * zoom, resolution);
    const auto known = std::ranges::find(levels, level, &WeighedLevel::level);
    // A level that is far too fine would take much to read, and shimmer.
    const double fit =
        level == levels[0].level ? 1 : std::clamp(2 * (2.6 - pixel.x / level.width()), 0.0, 1.0);
    if (fit > 0 && known == levels.end())
      levels.push_back({.level = level, .weight = fit});
    else if (fit > 0)
      known->weight += fit;
  }
  std::ranges::stable_sort(levels.begin() + 1, levels.end(), std::greater(), &WeighedLevel::weight);
  levels.resize(std::min<std::size_t>(levels.size(), 2));
  return levels;
}

QRect RasterPatchCache::tilesUnder(const QgsRectangle &part, Level level) const {
  const QgsRectangle inside = part.intersect(mExtent);
  if (inside.isEmpty())
    return {};
  // A part that ends on a tile's edge does not need the next tile.
  constexpr double kHair = 1e-6;
  return pixelsOf(inside, {.readWidth = level.readWidth * mTilePixels})
      .adjusted(kHair, kHair, -kHair, -kHair)
      .toAlignedRect();
}

QRectF RasterPatchCache::pixelsOf(const QgsRectangle &part, Level level) const {
  const Point pixel = mCell * (level.width() / mCell.x);
  return {(part.xMinimum() - mOrigin.x) / pixel.x, (mOrigin.y - part.yMaximum()) / pixel.y,
          part.width() / pixel.x, part.height() / pixel.y};
}

bool RasterPatchCache::canHold(const QgsRectangle &part, Level level) const {
  const QRectF area = pixelsOf(part.intersect(mExtent), level);
  constexpr double kFarthestPixel = 2e9;
  constexpr double kMostPixels = 4e8;
  return area.topLeft().manhattanLength() < kFarthestPixel && area.width() * area.height() < kMostPixels;
}

QImage RasterPatchCache::imageOf(const QRectF &area, Point pixel, QSize size,
                                 QgsRasterBlockFeedback &feedback) {
  const std::unique_ptr<QgsRasterBlock> block(
      mPipe.last()->block(1,
                          QgsRectangle(mOrigin.x + area.left() * pixel.x, mOrigin.y - area.bottom() * pixel.y,
                                       mOrigin.x + area.right() * pixel.x, mOrigin.y - area.top() * pixel.y),
                          size.width(), size.height(), &feedback));
  return !block || block->isEmpty() ? QImage()
                                    : block->image().convertToFormat(QImage::Format_ARGB32_Premultiplied);
}

/// Newer QGIS rounds each tile outward to whole pixels, which doubles some of its rows. Given a pixel less
/// for each, it draws them at their own size, overlapping by one, and they can be laid apart again.
QImage RasterPatchCache::imageOfRoundedTiles(const QRect &area, Point pixel,
                                             QgsRasterBlockFeedback &feedback) {
  const auto tileOf = [](int at) { return int(std::floor(double(at) / kTile)); };
  const QRect tiles(QPoint(tileOf(area.left()), tileOf(area.top())),
                    QPoint(tileOf(area.right()), tileOf(area.bottom())));
  constexpr double kHalfPixel = 0.5 * kTile / (kTile - 1);
  const QImage packed = imageOf(QRectF(QPointF(tiles.topLeft()) * kTile, tiles.size() * kTile)
                                    .adjusted(kHalfPixel, kHalfPixel, -kHalfPixel, -kHalfPixel),
                                pixel, tiles.size() * (kTile - 1) - QSize(1, 1), feedback);
  QImage image(packed.isNull() ? QSize() : area.size(), packed.format());
  const auto packedAt = [](int at, int count) { return std::clamp(at - at / kTile - 1, 0, count - 1); };
  const QPoint start = area.topLeft() - tiles.topLeft() * kTile;
  for (int y = 0; y < image.height(); ++y) {
    const auto *from =
        reinterpret_cast<const QRgb *>(packed.constScanLine(packedAt(start.y() + y, packed.height())));
    auto *to = reinterpret_cast<QRgb *>(image.scanLine(y));
    for (int x = 0; x < area.width(); ++x)
      to[x] = from[packedAt(start.x() + x, packed.width())];
  }
  return image;
}

void RasterPatchCache::read(RasterPatch &patch, const QRect &part, Level level,
                            QgsRasterBlockFeedback &feedback) {
  // Shading and interpolating look at the neighbours of a cell, so a margin is read too.
  constexpr int kMarginForInterpolation = 32;
  int margin = 0;
  if (mTileCells.isEmpty())
    margin = mFinestLevel < 0 ? kMarginForInterpolation : 1;
  const QRect asked = part.adjusted(-margin, -margin, margin, margin);
  const QSize size = asked.size() * level.square;
  // On its very edge, a request would take in the next tile or cell.
  const QImage image =
      !mTileCells.isEmpty() && Qgis::versionInt() >= 33400
          ? imageOfRoundedTiles({asked.topLeft() * level.square, size}, patch.pixel * (1.0 / level.square),
                                feedback)
          : imageOf(QRectF(asked).adjusted(1e-4, 1e-4, -1e-4, -1e-4), patch.pixel, size, feedback);
  mHasHadPixels = mHasHadPixels || !isClear(image);
  if (!image.isNull())
    QPainter(&patch.image)
        .drawImage(part.topLeft() - patch.area.topLeft() + QPoint(RasterPatch::kRim, RasterPatch::kRim),
                   pixels::shrunk(image, level.square), {{margin, margin}, part.size()});
}

std::shared_ptr<const RasterPatch> RasterPatchCache::patchFor(const QgsRectangle &part, Level level,
                                                              QgsRasterBlockFeedback &feedback,
                                                              const std::function<qint64()> &failures) {
  if (part.intersect(mExtent).isEmpty())
    return nullptr;
  const QRect all = pixelsOf(mExtent.intersect(part.buffered(part.width())), level)
                        .adjusted(1e-3, 1e-3, -1e-3, -1e-3)
                        .toAlignedRect();
  const QRect seen = pixelsOf(part.intersect(mExtent), level).adjusted(-1, -1, 1, 1).toAlignedRect() & all;
  const std::lock_guard lock(mMutex);
  const auto known = std::ranges::find(mPatches, level, [](const auto &entry) { return entry.first; });
  std::shared_ptr<const RasterPatch> old = known == mPatches.end() ? nullptr : known->second;
  if (old)
    mPatches.erase(known);
  if (old && (seen.isEmpty() || old->area.contains(seen))) {
    mPatches.emplace_back(level, old);
    return old;
  }
  if (seen.isEmpty())
    return nullptr;

  const int tile = kTile / level.square;
  const auto down = [&](int pixel) { return int(std::floor(double(pixel) / tile)) * tile; };
  const QRect wanted = QRect(QPoint(down(seen.left()), down(seen.top())),
                             QPoint(down(seen.right()) + tile - 1, down(seen.bottom()) + tile - 1)) &
                       all;
  // Some of the old patch is kept, since another thread may still be at an earlier frame.
  const QRect kept =
      old && old->area.intersects(wanted) ? old->area & wanted.adjusted(-tile, -tile, tile, tile) : QRect();
  const QRect area = wanted | kept;
  const QPoint rim(RasterPatch::kRim, RasterPatch::kRim);
  const auto patch = std::make_shared<RasterPatch>(RasterPatch{
      .image = QImage(area.size() + QSize(2, 2) * RasterPatch::kRim, QImage::Format_ARGB32_Premultiplied),
      .area = area,
      .origin = mOrigin,
      .pixel = mCell * (level.width() / mCell.x)});
  if (patch->image.isNull()) {
    feedback.appendError(QStringLiteral("out of memory"));
    return nullptr;
  }
  patch->image.fill(Qt::transparent);
  if (!kept.isEmpty())
    QPainter(&patch->image)
        .drawImage(kept.topLeft() - area.topLeft() + rim, old->image,
                   kept.translated(rim - old->area.topLeft()));
  const qint64 failedBefore = failures();
  const int piece = kPiece / level.square;
  for (const QRect &missing : QRegion(area) - kept) {
    for (int top = missing.top(); top <= missing.bottom(); top += piece) {
      for (int left = missing.left(); left <= missing.right() && !feedback.isCanceled(); left += piece)
        read(*patch, QRect(left, top, piece, piece) & missing, level, feedback);
    }
  }
  if (mPatches.size() >= kKeptPatches)
    mPatches.erase(mPatches.begin());
  const bool isWhole = std::ranges::all_of(feedback.errors(), ServerWatch::isAboutRefusedTile);
  if (failures() == failedBefore && !feedback.isCanceled() && isWhole)
    mPatches.emplace_back(level, patch);
  return patch;
}

} // namespace tl
