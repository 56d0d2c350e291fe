#include "processing/input/tiles/tile_file.h"

#include <qgsvectortilelayer.h>

namespace tl {
namespace {

/// These are SQLite's codes. They are repeated here since we need its header for nothing else.
constexpr int kOpenReadOnly = 1, kSqlOk = 0, kSqlRow = 100, kSqlDone = 101;

} // namespace

TileFile::TileFile(const QString &path) {
  mDatabase.open_v2(path, kOpenReadOnly, nullptr);
}

QString TileFile::pathOf(const QgsVectorTileLayer &layer) {
  return layer.sourceType() == "mbtiles" ? layer.sourcePath() : QString();
}

QString TileFile::metadata(const QString &name) const {
  int status = 0;
  sqlite3_statement_unique_ptr query = mDatabase.prepare(
      "SELECT value FROM metadata WHERE name = " + QgsSqliteUtils::quotedString(name), status);
  return status == kSqlOk && query.step() == kSqlRow ? query.columnAsText(0) : QString();
}

bool TileFile::surelyLacks(TileId tile) const {
  // An empty tile that is packed with gzip ends in a checksum and a length of zero. MBTiles counts its rows
  // from the south.
  int status = 0;
  sqlite3_statement_unique_ptr query = mDatabase.prepare(
      QStringLiteral(
          "SELECT 1 FROM tiles WHERE zoom_level = %1 AND tile_column = %2 AND tile_row = %3 AND "
          "length(tile_data) > 0 AND NOT (length(tile_data) < 64 AND substr(tile_data, -8) = zeroblob(8))")
          .arg(tile.level)
          .arg(tile.column)
          .arg((qint64(1) << tile.level) - 1 - tile.row),
      status);
  return status == kSqlOk && query.step() == kSqlDone;
}

} // namespace tl
