#pragma once

#include "processing/video/glide/mesh.h"

#include <qgsrasterlayer.h>
#include <qgsrasterpipe.h>

#include <mutex>

namespace tl {

/// A raster as plates of a few resolutions, around a film's last frames, for all threads that render it. QGIS
/// gives them their colours.
class RasterPlates {
public:
  /// How a plate is made: pixels are read at one size, and squares of them are averaged.
  struct Level {
    double readWidth = 0;
    int square = 1;

    double width() const { return readWidth * square; }
    bool operator==(const Level &) const = default;
  };

  /// Null for a raster whose picture depends on the view or the time, or that a server draws for each view.
  static std::shared_ptr<RasterPlates> of(QgsRasterLayer &layer);
  /// On the thread that owns the layer.
  explicit RasterPlates(QgsRasterLayer &layer);

  /// For a frame whose pixels have this size in the raster's CRS, and are `resolution` to a planned one.
  Level levelFor(Point pixel, double resolution) const;
  bool isSmooth() const { return mIsSmooth; }
  /// Whether a plate can number the pixels of this part.
  bool canHold(const QgsRectangle &part, Level level) const;
  /// It holds all of the raster that lies in `part`; null if none does. `failures` counts those of servers,
  /// as what is read during one is not kept.
  std::shared_ptr<const Plate> plateFor(const QgsRectangle &part, Level level,
                                        QgsRasterBlockFeedback &feedback,
                                        const std::function<qint64()> &failures);

private:
  QRectF pixelsOf(const QgsRectangle &part, Level level) const;
  /// `area` is in pixels of this size from the origin. Null if nothing lies there.
  QImage imageOf(const QRectF &area, Point pixel, QSize size, QgsRasterBlockFeedback &feedback);
  QImage imageOfRoundedTiles(const QRect &area, Point pixel, QgsRasterBlockFeedback &feedback);
  void read(Plate &plate, const QRect &part, Level level, QgsRasterBlockFeedback &feedback);

  QgsRasterPipe mPipe;
  QgsRectangle mExtent;
  Point mOrigin;
  Point mCell;              ///< The raster's own pixel; of tiles only its shape.
  QList<double> mTileCells; ///< One for each zoom level; empty for a raster of one resolution.
  double mTileFineness = 0; ///< A tile's pixels for a planned one; 0 if that is not known.
  int mFinestLevel = 0;     ///< Below 0 where the provider interpolates between cells.
  bool mIsSmooth = true;
  std::mutex mMutex;
  std::vector<std::pair<Level, std::shared_ptr<const Plate>>> mPlates; ///< The last used comes last.
};

} // namespace tl
