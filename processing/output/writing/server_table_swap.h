#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/postgres_table.h"
#include "processing/output/writing/swap.h"

#include <qgsvectorlayer.h>

namespace tl {

/// Replaces a table in a database server by writing it under another name and renaming, or adds rows to it.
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
  QString mFresh;                      ///< The table in which the new rows wait.
  QString mRetired;                    ///< The name that the older table gets; empty if there is none.
  std::optional<PostgresTable> mOlder; ///< In PostgreSQL only.
};

} // namespace tl
