#pragma once

#include "processing/input/tiles/tile_grid.h"

#include <qgssqliteutils.h>

namespace tl {

/// A look into an MBTiles file, for what QGIS keeps to itself.
class TileFile {
public:
  explicit TileFile(const QString &path);
  /// Empty for a layer that is not read from such a file.
  static QString pathOf(const QgsVectorTileLayer &layer);

  QString metadata(const QString &name) const;
  /// False too where the file cannot be read.
  bool surelyLacks(TileId tile) const;

private:
  sqlite3_database_unique_ptr mDatabase;
};

} // namespace tl
