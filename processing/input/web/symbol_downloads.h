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

  /// Returns a mark to take before drawing, for `werePendingSince` to check afterwards.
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
  /// QGIS had this many tasks at the last look. A download is a task before it is a request.
  int mTasks;
  int mUnstarted = 0; ///< This many new tasks may yet make a request.
  qint64 mEvents = 0;
  qint64 mDelivered = 0; ///< QGIS's caches know of this many of the events.
  Stopwatch mQuiet;
  QStringList mWarnings;
  WebTap mTap{*this};
};

} // namespace tl
