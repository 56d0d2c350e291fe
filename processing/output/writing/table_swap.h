#pragma once

#include "processing/output/writing/file_swap.h"
#include "processing/qgis/gdal_files.h"

namespace tl {

/// This swap replaces or extends tables of one GeoPackage or SQLite file, in one transaction. The file may
/// hold other things and be open elsewhere, so it is not replaced itself.
class TableSwap : public Swap {
public:
  static void checkWritable(const Destination &to);

  explicit TableSwap(const Destination &first) : mStaging(first) {}
  ~TableSwap() override;

  /// Returns the file into which a table is to be written first.
  QString stagingFile(const Destination &to) const { return mStaging.scratchFile(to.parameter + ".gpkg"); }
  /// Adds a table that has been written to its staging file. `style` is QML, or empty.
  void add(const Destination &to, const QString &style) { mTables.emplace_back(to, style); }

  void prepare() override;
  void announce() override;
  void swapIn() override;
  void settle() override;

private:
  void copyTable(const Destination &to);

  FileSwap mStaging;
  std::vector<std::pair<Destination, QString>> mTables;
  GDALDatasetUniquePtr mDatabase;
};

/// Makes the QML the table's default style, in the table where QGIS looks for it.
bool storeStyleIn(GDALDataset &database, const QString &table, const QString &style);

} // namespace tl
