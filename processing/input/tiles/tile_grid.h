#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsmapsettings.h>
#include <qgstiles.h>

#include <set>

class QgsVectorTileLayer;

namespace tl {

/// In this order, the tiles of a row follow each other.
struct TileId {
  int level = 0;
  int row = 0;
  int column = 0;

  bool operator==(const TileId &) const = default;
  bool operator<(const TileId &other) const {
    return std::tie(level, row, column) < std::tie(other.level, other.row, other.column);
  }
  TileId parent() const { return {level - 1, row / 2, column / 2}; }
  QString name() const { return QStringLiteral("%1/%2/%3").arg(level).arg(column).arg(row); }
};

/// Which tiles of a layer the running QGIS draws at a scale, and by which of the style's zooms.
class TileGrid {
public:
  /// More would burden a server, and seldom fit into memory.
  static constexpr std::size_t kMostTiles = 5000;

  /// On the thread that owns the layer.
  explicit TileGrid(QgsVectorTileLayer &layer);

  const QgsCoordinateReferenceSystem &crs() const { return mCrs; }
  /// The value of @vector_tile_zoom.
  double zoomAt(double scale) const;
  /// The value of @zoom_level, which also decides which rules are active.
  int styleLevelAt(double scale) const;
  /// Of the tiles that are read.
  int levelAt(double scale) const { return std::clamp(styleLevelAt(scale), mLeastLevel, mMostLevel); }
  int leastLevel() const { return mLeastLevel; }
  int mostLevel() const { return mMostLevel; }
  /// The largest denominator with at least this zoom, or this style level.
  double scaleOfZoom(double zoom) const;
  double scaleOfStyleLevel(int level) const;

  QgsRectangle extentOf(TileId tile) const;
  /// Adds those that the view shows a part of. It stops soon after there are more than `kMostTiles`.
  void addTilesIn(const QgsMapSettings &view, int level, std::set<TileId> &tiles) const;

private:
  struct ViewOnTiles {
    std::function<QPointF(QPointF)> toTiles; ///< From pixels to columns and rows; not finite off the globe.
    int level = 0;
    bool mayWrap = false; ///< Whether the view may go on from the last column to the first.
  };

  void addTilesInCell(const QRectF &cell, const ViewOnTiles &view, std::set<TileId> &tiles) const;
  void addTilesUnder(QPolygonF ground, bool mayWrap, int level, std::set<TileId> &tiles) const;

  QgsCoordinateReferenceSystem mCrs;
  int mLeastLevel;
  int mMostLevel;
  std::map<int, QgsTileMatrix> mMatrices;
#if _QGIS_VERSION_INT >= 33200
  QgsTileMatrixSet mSet;
#endif
};

} // namespace tl
