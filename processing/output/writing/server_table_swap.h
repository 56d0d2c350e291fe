#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/postgres_table.h"
#include "processing/output/writing/swap.h"

#include <qgsvectorlayer.h>

namespace tl {

/// This swap replaces a table in a database server by writing it under another name and renaming it, or adds
/// rows to the table.
class ServerTableSwap : public Swap {
public:
  static void checkWritable(const Destination &to);

  /// `rows` is a memory layer. Its style is stored too if `storesStyle`.
  ServerTableSwap(Destination to, std::unique_ptr<QgsVectorLayer> rows, bool storesStyle, const Run &run)
      : mTo(std::move(to)), mRows(std::move(rows)), mStoresStyle(storesStyle), mRun(run) {}
  ~ServerTableSwap() override;

  void prepare() override;
  void swapIn() override;
  void settle() override;

private:
  void append();
  void replace();
  void dropRetired() const;
  void storeStyle() const;

  Destination mTo;
  std::unique_ptr<QgsVectorLayer> mRows;
  bool mStoresStyle;
  const Run &mRun;
  std::vector<std::function<void()>> mUndo;
  /// The new rows wait in the table with this name.
  QString mFresh;
  /// The older table gets this name. It is empty if there is no older table.
  QString mRetired;
  /// This is set only for an older table in PostgreSQL.
  std::optional<PostgresTable> mOlder;
};

} // namespace tl
