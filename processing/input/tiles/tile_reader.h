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
  /// Visits some tiles in order. It fails before the first if they are too many, and at one that cannot be
  /// read.
  void readSome(const std::set<TileId> &tiles, const Control &control,
                const std::function<void(Tile)> &visit);
  /// Fails if a server has refused tiles and given none. Call it after the last tile is read.
  void checkRefusals() const { mWatch.checkRefusals(); }
  /// Returns what is to be said of the tiles that were absent so far.
  QStringList warningsOfAbsence() const;

  /// Reads all tiles that are needed at once, and then checks the refusals.
  void read(const std::set<TileId> &tiles, const Control &control, const std::function<void(Tile)> &visit);
  /// Returns all warnings about the tiles and their servers as one text, which may be empty.
  QString warning() const;

private:
  /// This is what the sources of a layer have answered for one tile.
  struct Reply {
    /// The replies from these addresses had content.
    QList<QUrl> addresses;
    /// A reply with content was redirected to this address, unless it is empty.
    QString redirect;
    bool hasFailed = false;
    bool lacksSource = false;
  };
  using Decoded = std::map<TileId, Tile>;

  void asks(QNetworkRequest &) override {}
  void answered(const QNetworkReply &reply, double seconds) override;
  void decode(std::span<const TileId> row, const Control &control, Decoded &decoded);
  void waitForServer(TileId id, int failures, const Control &control);
  Tile settle(TileId id, const Control &control, Decoded &decoded);
  [[noreturn]] void failAsDamaged(TileId id, const Reply &reply) const;
  void want(std::vector<TileId> tiles);
  bool isWanted(const QNetworkRequest &request);
  Reply replyFor(TileId id);
  bool isInFile(TileId id) const;

  QString mName;
  TileGrid mGrid;
  TileFields mFields;
  std::unique_ptr<QgsVectorTileLayer> mLayer; ///< It belongs to no thread between the reads.
  QString mFile;
  std::vector<LayerServer> mServers;
  int mAsked = 0;
  int mFound = 0;
  std::mutex mMutex;
  /// These tiles are being read. A request for any other is the canvas's.
  std::vector<TileId> mWanted;
  std::map<TileId, Reply> mReplies;
  ServerWatch mWatch;
  std::optional<WebTap> mTap;
};

} // namespace tl
