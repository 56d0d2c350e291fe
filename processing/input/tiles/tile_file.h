#pragma once

#include "processing/input/tiles/tile_grid.h"

#include <qgssqliteutils.h>

namespace tl {

/// Looks into an MBTiles file, for what QGIS keeps to itself.
class TileFile {
public:
  explicit TileFile(const QString &path);
  /// Returns the path of the layer's MBTiles file. It is empty for a layer that is not read from such a file.
  static QString pathOf(const QgsVectorTileLayer &layer);

  QString metadata(const QString &name) const;
  /// Returns whether the file has no such tile, or an empty one. If the file cannot be read, this is false.
  bool surelyLacks(TileId tile) const;

private:
  sqlite3_database_unique_ptr mDatabase;
};

} // namespace tl
