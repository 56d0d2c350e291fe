#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsmapsettings.h>
#include <qgstiles.h>

#include "core/camera/tilt.h"
#include <set>

class QgsVectorTileLayer;

namespace tl {

/// Tiles are ordered so that those of a row follow each other.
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

/// Knows which tiles of a layer the running QGIS draws at a scale, and by which of the style's zooms.
class TileGrid {
public:
  /// A film may see at most this many tiles. More would burden a server, and seldom fit into memory.
  static constexpr std::size_t kMostTiles = 5000;

  /// Call this on the thread that owns the layer.
  explicit TileGrid(QgsVectorTileLayer &layer);

  const QgsCoordinateReferenceSystem &crs() const { return mCrs; }
  /// Returns the value of @vector_tile_zoom at a scale.
  double zoomAt(double scale) const;
  /// Returns the value of @zoom_level at a scale, which also decides which rules are active.
  int styleLevelAt(double scale) const;
  /// Returns the level of the tiles that are read at a scale.
  int levelAt(double scale) const { return std::clamp(styleLevelAt(scale), mLeastLevel, mMostLevel); }
  int leastLevel() const { return mLeastLevel; }
  int mostLevel() const { return mMostLevel; }
  /// These two return the largest denominator of a scale that has at least this zoom, or this style level.
  double scaleOfZoom(double zoom) const;
  double scaleOfStyleLevel(int level) const;

  QgsRectangle extentOf(TileId tile) const;
  /// Adds the tiles that the view shows a part of, under a tilt. It stops soon after there are more than
  /// `kMostTiles`.
  void addTilesIn(const QgsMapSettings &view, int level, std::set<TileId> &tiles, Tilt tilt = {}) const;

private:
  struct ViewOnTiles {
    /// This turns pixels into columns and rows of tiles. The result is not finite off the globe.
    std::function<QPointF(QPointF)> toTiles;
    int level = 0;
    bool mayWrap = false; ///< The view may go on from the last column to the first.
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
