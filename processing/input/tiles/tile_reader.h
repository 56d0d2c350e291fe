#pragma once

#include "processing/input/tiles/tile_grid.h"
#include "processing/input/web/server_watch.h"

#include <qgsvectortilerenderer.h>

#include <span>

namespace tl {

/// Holds the names of the fields that are wanted, by sub-layer. The empty name stands for all sub-layers.
using TileFields = QMap<QString, QSet<QString>>;

struct Tile {
  TileId id;
  /// The features are listed by sub-layer, in the tiles' CRS. They may reach beyond the tile.
  QgsVectorTileFeatures features = {};
  QMap<QString, QgsFields> fields = {};
  bool isAbsent = true;
};

/// Has QGIS fetch and decode tiles, so that the layer's authentication, network settings and cache hold. One
/// thread at a time may use it.
class TileReader : private WebListener {
public:
  /// Call this on the thread that owns the layer.
  TileReader(QgsVectorTileLayer &layer, TileFields fields);
  ~TileReader() override;
  TileReader(const TileReader &) = delete;
  TileReader &operator=(const TileReader &) = delete;

  const TileGrid &grid() const { return mGrid; }
  /// Visits the tiles in order. It fails before the first if they are too many, and at one that cannot be
  /// read.
  void read(const std::set<TileId> &tiles, const Control &control, const std::function<void(Tile)> &visit);
  /// Returns a warning if all tiles so far were absent, and else an empty text.
  QString warning() const;

private:
  struct Reply {
    QUrl address;
    bool hasFailed = false;
    bool hasContent = false;
  };
  using Decoded = std::map<TileId, Tile>;

  void asks(QNetworkRequest &) override {}
  void answered(const QNetworkReply &reply, double seconds) override;
  void decode(std::span<const TileId> row, const Control &control, Decoded &decoded);
  void waitForServer(TileId id, int failures, const Control &control);
  Tile settle(TileId id, const Control &control, Decoded &decoded);
  Reply replyFor(TileId id);
  bool isInFile(TileId id) const;

  QString mName;
  TileGrid mGrid;
  TileFields mFields;
  std::unique_ptr<QgsVectorTileLayer> mLayer; ///< It belongs to no thread between the reads.
  QString mFile;
  QUrl mServer;
  ServerWatch mWatch;
  int mAsked = 0;
  int mFound = 0;
  std::mutex mMutex;
  std::map<TileId, Reply> mReplies;
  std::optional<WebTap> mTap;
};

} // namespace tl
