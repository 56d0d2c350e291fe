#include "processing/input/web/symbol_downloads.h"

#include "processing/qgis/messages.h"
#include "processing/run/owner_thread.h"

#include <qgsapplication.h>
#include <qgsimagecache.h>
#include <qgsnetworkaccessmanager.h>
#include <qgssvgcache.h>
#include <qgstaskmanager.h>

namespace tl {
namespace {

/// Within this many seconds, a download gets from its last byte to the main thread's queue, or follows a
/// redirect.
constexpr double kQuiet = 0.2;
/// A new task that has made no request after this many seconds is taken to be no download.
constexpr double kSlowestStart = 2;

/// Returns for how many seconds nothing must happen before all downloads count as done.
double quietSecondsNeeded(int unstartedTasks) {
  if (WebTap::openRequestsForSymbols() > 0)
    return std::max(QgsNetworkAccessManager::timeout() / 1000.0, kSlowestStart);
  return unstartedTasks > 0 ? kSlowestStart : kQuiet;
}

/// Returns how many downloads have made no request yet. Only the main thread may look at tasks, as it deletes
/// them, so any other gets 0.
int waitingDownloads() {
  if (QThread::currentThread() != qApp->thread())
    return 0;
  const auto downloads =
      std::ranges::count_if(QgsApplication::taskManager()->tasks(), [](const QgsTask *task) {
        return task->status() < QgsTask::Complete && task->inherits("QgsNetworkContentFetcherTask");
      });
  return std::max(0, int(downloads) - int(WebTap::openRequestsForSymbols()));
}

} // namespace

SymbolDownloads::SymbolDownloads() : mTasks(QgsApplication::taskManager()->count()) {
  deliver();
  // QGIS asks for a symbol as soon as it reads a style. On a busy machine, that task may not have begun yet.
  const int waiting = waitingDownloads();
  const std::lock_guard lock(mMutex);
  mUnstarted += waiting;
  if (waiting > 0 || WebTap::openRequestsForSymbols() > 0)
    noteEvent();
}

void SymbolDownloads::deliver() {
  if (QThread::currentThread() != qApp->thread())
    return;
  // A cache first stores the bytes, and then tells itself to forget the stand-in.
  for (int round = 0; round < 2; ++round) {
    QCoreApplication::sendPostedEvents(QgsApplication::svgCache(), QEvent::MetaCall);
    QCoreApplication::sendPostedEvents(QgsApplication::imageCache(), QEvent::MetaCall);
  }
}

void SymbolDownloads::noteEvent() {
  ++mEvents;
  mQuiet = {};
}

void SymbolDownloads::countTasks() {
  const int tasks = QgsApplication::taskManager()->count();
  if (tasks > mTasks) {
    mUnstarted += tasks - mTasks;
    noteEvent();
  }
  mTasks = tasks;
}

void SymbolDownloads::asks(QNetworkRequest &request) {
  if (!isForSymbol(request))
    return;
  const std::lock_guard lock(mMutex);
  --mUnstarted;
  noteEvent();
}

void SymbolDownloads::answered(const QNetworkReply &reply, double) {
  if (!isForSymbol(reply.request()))
    return;
  const std::lock_guard lock(mMutex);
  noteEvent();
  if (reply.error() != QNetworkReply::NoError && mWarnings.size() < 5)
    mWarnings << Text::tr("The symbol “%1” cannot be fetched (%2), so the film has a stand-in. Correct its "
                          "address, or embed the file.")
                     .arg(reply.url().toString(QUrl::RemoveUserInfo | QUrl::RemoveQuery), failureOf(reply));
}

qint64 SymbolDownloads::mark() {
  const std::lock_guard lock(mMutex);
  return mDelivered;
}

bool SymbolDownloads::werePendingSince(qint64 mark) {
  const std::lock_guard lock(mMutex);
  countTasks();
  return mEvents != mark;
}

void SymbolDownloads::waitForAll(const Control &control) {
  qint64 events = 0;
  for (;;) {
    control.throwIfCancelled();
    {
      const std::lock_guard lock(mMutex);
      countTasks();
      events = mEvents;
      if (mQuiet.seconds() > quietSecondsNeeded(mUnstarted)) {
        mUnstarted = 0;
        break;
      }
    }
    QThread::msleep(10);
  }
  runOnThreadOf(*QgsApplication::svgCache(), deliver, control);
  const std::lock_guard lock(mMutex);
  mDelivered = std::max(mDelivered, events);
}

QStringList SymbolDownloads::warnings() {
  const std::lock_guard lock(mMutex);
  return mWarnings;
}

} // namespace tl
