#include "processing/input/tiles/tile_grid.h"

#include "processing/qgis/map_crs.h"

#include <qgsvectortilelayer.h>
#include <qgsvectortileutils.h>

namespace tl {
namespace {

/// A view is cut into cells of at most this many pixels, whose edges stay about straight in any projection.
constexpr double kCellPixels = 200;
/// Along the edge of the map or of the tiles, cells are halved down to this many pixels.
constexpr double kLeastCellPixels = 4;

/// Finds by bisection the largest denominator that passes a test, which all smaller ones must pass too.
double largestScaleWhere(const auto &holds) {
  double fine = 1e-3;
  double coarse = 1e12;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = std::sqrt(fine * coarse);
    if (holds(middle))
      fine = middle;
    else
      coarse = middle;
  }
  return fine;
}

} // namespace

TileGrid::TileGrid(QgsVectorTileLayer &layer)
    : mCrs(layer.crs()), mLeastLevel(std::clamp(layer.sourceMinZoom(), 0, 30)),
      mMostLevel(std::clamp(layer.sourceMaxZoom(), mLeastLevel, 30)) {
#if _QGIS_VERSION_INT >= 33200
  mSet = layer.tileMatrixSet();
  for (int level = mLeastLevel; level <= mMostLevel; ++level)
    mMatrices.emplace(level, mSet.tileMatrix(level));
#else
  for (int level = mLeastLevel; level <= mMostLevel; ++level)
    mMatrices.emplace(level, QgsTileMatrix::fromWebMercator(level));
#endif
}

#if _QGIS_VERSION_INT >= 33200
double TileGrid::zoomAt(double scale) const {
  return mSet.scaleToZoom(scale);
}
int TileGrid::styleLevelAt(double scale) const {
  return mSet.scaleToZoomLevel(scale, /*clamp=*/false);
}
#else
double TileGrid::zoomAt(double scale) const {
  return QgsVectorTileUtils::scaleToZoom(scale);
}
int TileGrid::styleLevelAt(double scale) const {
  return QgsVectorTileUtils::scaleToZoomLevel(scale, mLeastLevel, mMostLevel);
}
#endif

double TileGrid::scaleOfZoom(double zoom) const {
  return largestScaleWhere([&](double scale) { return zoomAt(scale) >= zoom; });
}

double TileGrid::scaleOfStyleLevel(int level) const {
  return largestScaleWhere([&](double scale) { return styleLevelAt(scale) >= level; });
}

QgsRectangle TileGrid::extentOf(TileId tile) const {
  return mMatrices.at(tile.level).tileExtent(QgsTileXYZ(tile.column, tile.row, tile.level));
}

/// Adds the tiles that a polygon meets. Its coordinates are columns and rows of tiles.
void TileGrid::addTilesUnder(QPolygonF ground, bool mayWrap, int level, std::set<TileId> &tiles) const {
  const int columns = mMatrices.at(level).matrixWidth();
  const int rows = mMatrices.at(level).matrixHeight();
  const bool wraps = mayWrap && ground.boundingRect().width() > columns / 2.0;
  for (QPointF &corner : ground) {
    if (wraps && corner.x() < columns / 2.0)
      corner.rx() += columns;
  }
  const QRectF bounds = ground.boundingRect();
  const auto within = [](double index, double end) { return qint64(std::clamp(index, 0.0, end - 1)); };
  const double lastColumn = wraps ? 2.0 * columns : columns;
  for (qint64 row = within(bounds.top(), rows); row <= within(bounds.bottom(), rows); ++row) {
    for (qint64 column = within(bounds.left(), lastColumn); column <= within(bounds.right(), lastColumn);
         ++column) {
      const TileId tile{.level = level, .row = int(row), .column = int(column % columns)};
      const QRectF square(double(column), double(row), 1, 1);
      if (tiles.size() > kMostTiles)
        return;
      if (!tiles.contains(tile) && (square.contains(ground.front()) || ground.intersects(square)))
        tiles.insert(tile);
    }
  }
}

/// Where the view passes a pole, the date line or the horizon, a cell's corners say little of its inside.
/// Such a cell is split into four.
void TileGrid::addTilesInCell(const QRectF &cell, const ViewOnTiles &view, std::set<TileId> &tiles) const {
  QPolygonF ground;
  for (const QPointF corner : {cell.topLeft(), cell.topRight(), cell.bottomRight(), cell.bottomLeft()}) {
    if (const QPointF onTiles = view.toTiles(corner); std::isfinite(onTiles.x() + onTiles.y()))
      ground << onTiles;
  }
  const bool isTorn =
      view.mayWrap && ground.boundingRect().width() > mMatrices.at(view.level).matrixWidth() / 4.0;
  const double leastPixels = ground.isEmpty() ? kCellPixels / 4 : kLeastCellPixels;
  if ((ground.size() < 4 || isTorn) && std::max(cell.width(), cell.height()) > leastPixels) {
    for (const QPointF corner : {cell.topLeft(), cell.topRight(), cell.bottomRight(), cell.bottomLeft()})
      addTilesInCell(QRectF(corner, cell.center()).normalized(), view, tiles);
  } else if (!ground.isEmpty()) {
    addTilesUnder(ground, view.mayWrap, view.level, tiles);
  }
}

void TileGrid::addTilesIn(const QgsMapSettings &view, int level, std::set<TileId> &tiles, Tilt tilt) const {
  const MapProjection projection(view.destinationCrs(), mCrs, view.transformContext());
  const auto toTiles = [&](QPointF pixel) {
    const QPointF middle = QRectF(QPointF(), view.outputSize()).center();
    const Point flat = tilt.toFlat({pixel.x() - middle.x(), middle.y() - pixel.y()});
    const QgsPointXY onMap = view.mapToPixel().toMapCoordinates(middle.x() + flat.x, middle.y() - flat.y);
    const Point place = projection.toMap(Point{onMap.x(), onMap.y()});
    return mMatrices.at(level).mapToTileCoordinates({place.x, place.y});
  };
  const ViewOnTiles onTiles{.toTiles = toTiles, .level = level, .mayWrap = view.destinationCrs() != mCrs};
  const QSizeF size = view.outputSize();
  const int across = int(std::ceil(size.width() / kCellPixels));
  const int down = int(std::ceil(size.height() / kCellPixels));
  const QSizeF cell(size.width() / across, size.height() / down);
  for (int row = 0; row < down; ++row) {
    for (int column = 0; column < across; ++column)
      addTilesInCell({QPointF(column * cell.width(), row * cell.height()), cell}, onTiles, tiles);
  }
}

} // namespace tl
