#include "processing/run/run.h"

#include <qgsapplication.h>
#include <qgsexpressioncontextutils.h>
#include <qgssettings.h>

#include <atomic>
#include <thread>

namespace tl {
namespace {

/// qgis_process hears of Ctrl+C through its event loop, which stands still during a run. This lets the loop
/// run once, unless it has done so within the given time.
void listenForCtrlC(std::chrono::milliseconds unlessWithin) {
  static const bool kIsConsole = QgsApplication::platform() == "qgis_process";
  static std::chrono::steady_clock::time_point last;
  thread_local const bool kIsMain = kIsConsole && QThread::currentThread() == qApp->thread();
  if (!kIsMain || std::chrono::steady_clock::now() - last < unlessWithin)
    return;
  last = std::chrono::steady_clock::now();
  QCoreApplication::processEvents();
}

/// With this pause, Ctrl+C feels prompt, and a loop over features does not feel the cost.
constexpr std::chrono::milliseconds kListeningPause(50);

} // namespace

QgsExpressionContext Run::expressionsFor(QgsProcessingFeatureSource *source) const {
  if (mMakeExpressions)
    return mMakeExpressions(source);
  QgsExpressionContext expressions = mContext.expressionContext();
  return expressions << QgsExpressionContextUtils::globalScope()
                     << QgsExpressionContextUtils::projectScope(mContext.project());
}

int Run::cores() const {
  int cores = std::max(1, QThread::idealThreadCount());
  // Only QGIS's window applies its setting to the application.
  for (const int limit : {QgsApplication::maxThreads(), QgsSettings().value("qgis/max_threads").toInt(),
                          compat::mostThreadsOf(mContext)})
    cores = limit > 0 ? std::min(cores, limit) : cores;
  return cores;
}

bool Run::isCancelled() const {
  listenForCtrlC({});
  return mFeedback.isCanceled();
}

void Run::checkCancelled() const {
  listenForCtrlC(kListeningPause);
  if (mFeedback.isCanceled())
    throw Cancelled();
}

Control Run::step(const QString &title, double from, double to) const {
  checkCancelled();
  if (!title.isEmpty())
    mFeedback.setProgressText(mWording(title));
  mFeedback.setProgress(from);
  // Any thread may report, but only the algorithm's own talks to the feedback.
  const auto share = std::make_shared<std::atomic<double>>(0);
  const auto show = [share, from, to, feedback = &mFeedback, own = std::this_thread::get_id()] {
    if (const double percent = from + (to - from) * *share;
        std::this_thread::get_id() == own && percent > feedback->progress())
      feedback->setProgress(percent);
    listenForCtrlC(kListeningPause);
    return feedback->isCanceled();
  };
  return {show, [share](double done) { share->store(done, std::memory_order_relaxed); }};
}

} // namespace tl
