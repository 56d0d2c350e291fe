#pragma once

#include "processing/video/glide/mesh.h"

#include <qgsrasterlayer.h>
#include <qgsrasterpipe.h>

#include <atomic>
#include <mutex>

namespace tl {

/// This class keeps patches of a raster at a few resolutions, around a film's last frames, for all threads
/// that render it. QGIS gives them their colours.
class RasterPatchCache {
public:
  /// A level says how a patch is made: pixels are read at one size, and squares of them are averaged.
  struct Level {
    double readWidth = 0;
    int square = 1;

    double width() const { return readWidth * square; }
    bool operator==(const Level &) const = default;
  };

  struct WeighedLevel {
    Level level;
    double weight = 0;
  };

  static bool hasTiles(const QgsRasterLayer &layer);
  /// Returns a cache for the layer. It is null for a raster whose picture depends on the view or the time, or
  /// that a server draws for each view.
  static std::shared_ptr<RasterPatchCache> of(QgsRasterLayer &layer);
  /// The constructor must run on the thread that owns the layer.
  explicit RasterPatchCache(QgsRasterLayer &layer);

  /// Returns the level for a frame whose pixels have this size in the raster's CRS, and after it the other
  /// level that is used most shortly before and after the frame, if there is one. `resolution` of those
  /// pixels make one planned pixel, and `zooms` are the pixel sizes at those other times, as multiples of
  /// this one.
  std::vector<WeighedLevel> levelsFor(Point pixel, double resolution, const std::vector<double> &zooms) const;
  /// Returns the columns and rows of the tiles that hold a part of a tiled raster at a level. For a service
  /// with a grid of its own, only their number is about right.
  QRect tilesUnder(const QgsRectangle &part, Level level) const;
  /// Returns whether anything but clear pixels has been read so far.
  bool hasHadPixels() const { return mHasHadPixels; }
  bool isSmooth() const { return mIsSmooth; }
  /// Returns whether the pixels of this part are few enough, and near enough to the origin, for one patch.
  bool canHold(const QgsRectangle &part, Level level) const;
  /// Returns a patch with all of the raster that lies in `part`, or null if none of it does. `failures` tells
  /// how often servers have failed so far, because what is read during a failure is not kept.
  std::shared_ptr<const RasterPatch> patchFor(const QgsRectangle &part, Level level,
                                              QgsRasterBlockFeedback &feedback,
                                              const std::function<qint64()> &failures);

private:
  Level levelFor(Point pixel, double resolution) const;
  QRectF pixelsOf(const QgsRectangle &part, Level level) const;
  /// Reads an area that is given in pixels of this size from the origin. The image is null if nothing lies
  /// there.
  QImage imageOf(const QRectF &area, Point pixel, QSize size, QgsRasterBlockFeedback &feedback);
  QImage imageOfRoundedTiles(const QRect &area, Point pixel, QgsRasterBlockFeedback &feedback);
  void read(RasterPatch &patch, const QRect &part, Level level, QgsRasterBlockFeedback &feedback);

  QgsRasterPipe mPipe;
  QgsRectangle mExtent;
  Point mOrigin;
  /// This is the size of the raster's own pixel. For tiles it gives only the shape.
  Point mCell;
  /// This is the pixel size of each zoom level. The list is empty for a raster of one resolution.
  QList<double> mTileCells;
  /// This many pixels of a tile make one planned pixel. It is 0 if that is not known.
  double mTileFineness = 0;
  /// A tile is this many pixels wide.
  double mTilePixels = 0;
  /// This is below 0 if the provider interpolates between cells.
  int mFinestLevel = 0;
  bool mIsSmooth = true;
  std::atomic<bool> mHasHadPixels = false;
  std::mutex mMutex;
  /// The patch that was used last comes last.
  std::vector<std::pair<Level, std::shared_ptr<const RasterPatch>>> mPatches;
};

} // namespace tl
