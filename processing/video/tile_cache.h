#pragma once

#include "processing/input/tiles/tile_reader.h"

#include <qgsvectortilebasicrenderer.h>

namespace tl {

/// A tile in the map's CRS, with its features sorted by the styles that draw them.
struct DrawableTile {
  struct Part {
    int style = 0;
    QString subLayer;
    QgsFields fields;
    QVector<QgsFeature> features;
    std::vector<QgsRectangle> bounds; ///< One for each feature.
  };

  TileId id;
  /// The rings of its outline, of which there are several where the edge of the map cuts it. A point is in
  /// the tile if it is inside an odd number of them.
  QList<QPolygonF> rings;
  std::vector<Part> parts; ///< In the order in which they are drawn.
};

/// The tiles of a film's last frames, for all threads that render it. QGIS itself decodes, filters and
/// projects each tile again for each frame.
class TileCache {
public:
  /// Whether the layer is open, and has QGIS's basic renderer.
  static bool canHold(const QgsVectorTileLayer &layer);
  /// On the thread that owns the layer.
  TileCache(QgsVectorTileLayer &layer, const QgsExpressionContext &expressions);

  const TileGrid &grid() const { return mReader.grid(); }
  /// They have kept only the filters that depend on the frame.
  const QList<QgsVectorTileBasicRendererStyle> &styles() const { return mStyles; }
  /// Fails if one cannot be read.
  std::vector<std::shared_ptr<const DrawableTile>> tilesIn(const QgsMapSettings &view,
                                                           const Control &control);
  QString warning() const { return mReader.warning(); }

private:
  struct Entry {
    std::shared_ptr<const DrawableTile> tile; ///< Null for one that is absent.
    qint64 lastUse = 0;
  };

  std::shared_ptr<const DrawableTile> prepared(const Tile &tile, const QgsMapSettings &view);
  bool mayDraw(const QgsVectorTileBasicRendererStyle &style, int level) const;

  QList<QgsVectorTileBasicRendererStyle> mStyles;
  QStringList mFilters; ///< Those that the styles have lost.
  QgsExpressionContext mExpressions;
  TileReader mReader;
  std::mutex mMutex;
  std::map<TileId, Entry> mTiles;
  qint64 mFrames = 0;
};

} // namespace tl
