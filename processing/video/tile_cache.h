#pragma once

#include "processing/input/tiles/tile_reader.h"
#include "processing/video/tile_blend.h"

#include <qgsvectortilebasicrenderer.h>

namespace tl {

/// This is a tile in the map's CRS, with its features sorted by the styles that draw them.
struct DrawableTile {
  struct Part {
    int style = 0;
    QString subLayer;
    QgsFields fields;
    QVector<QgsFeature> features;
    /// These are the bounds of each feature.
    std::vector<QgsRectangle> bounds;
  };

  TileId id;
  /// These rings are the tile's outline. There are several where the edge of the map cuts it. A point is in
  /// the tile if it is inside an odd number of them.
  QList<QPolygonF> rings;
  /// The parts are in the order in which they are drawn.
  std::vector<Part> parts;
};

/// This class keeps the tiles of a film's last frames, for all threads that render it. QGIS itself would
/// decode, filter and project each tile again for each frame.
class TileCache {
public:
  /// Returns whether the layer is open, and has QGIS's basic renderer.
  static bool canHold(const QgsVectorTileLayer &layer);
  /// The constructor must run on the thread that owns the layer.
  TileCache(QgsVectorTileLayer &layer, const QgsExpressionContext &expressions);

  const TileGrid &grid() const { return mReader.grid(); }
  /// Returns the layer's styles, which have kept only the filters that depend on the frame.
  const QList<QgsVectorTileBasicRendererStyle> &styles() const { return mStyles; }
  const TileLooks &looks() const { return mLooks; }
  /// Returns the tiles of some levels that a view shows. It fails if one cannot be read.
  std::vector<std::shared_ptr<const DrawableTile>>
  tilesIn(const QgsMapSettings &view, const std::set<int> &levels, const Control &control);
  const TileReader &reader() const { return mReader; }

private:
  struct Entry {
    /// This is null for a tile that the source does not have.
    std::shared_ptr<const DrawableTile> tile;
    qint64 lastUse = 0;
  };

  std::shared_ptr<const DrawableTile> prepared(const Tile &tile, const QgsMapSettings &view);
  bool mayDraw(const QgsVectorTileBasicRendererStyle &style, int level) const;

  QList<QgsVectorTileBasicRendererStyle> mStyles;
  /// These filters were taken from the styles, and are applied once when a tile is read.
  QStringList mFilters;
  QgsExpressionContext mExpressions;
  TileReader mReader;
  TileLooks mLooks;
  std::mutex mMutex;
  std::map<TileId, Entry> mTiles;
  qint64 mFrames = 0;
};

} // namespace tl
