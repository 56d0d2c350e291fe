#pragma once

#include "core/run/control.h"
#include "processing/input/web/web_traffic.h"

#include <mutex>

namespace tl {

/// QGIS draws a stand-in for a symbol from a URL until its main thread has taken in the download. Its own
/// flag to wait for that needs the main thread's event loop, which stands still while a script runs. So we
/// find out whether a drawing may have a stand-in, and wait until another will not. Any thread may call this.
class SymbolDownloads : private WebListener {
public:
  SymbolDownloads();

  /// Call this often on the thread that runs the algorithm, which may be the main one.
  static void deliver();

  /// A mark for `werePendingSince`.
  qint64 mark();
  bool werePendingSince(qint64 mark);
  void waitForAll(const Control &control);
  QStringList warnings();

private:
  void asks(QNetworkRequest &request) override;
  void answered(const QNetworkReply &reply, double seconds) override;
  void noteEvent();
  void countTasks();

  std::mutex mMutex;
  int mTasks;         ///< A download is a task of QGIS's before it is a request.
  int mUnstarted = 0; ///< New tasks that may yet make a request.
  qint64 mEvents = 0;
  qint64 mDelivered = 0; ///< The events that QGIS's caches know of.
  Stopwatch mQuiet;
  QStringList mWarnings;
  WebTap mTap{*this};
};

} // namespace tl
