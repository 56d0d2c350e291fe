#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"

#include <qgsprocessingfeedback.h>

#include <QPointer>
#include <QThread>

namespace tl {

/// Runs one piece of work at a time away from the window's thread. QGIS's own tasks would show in the status
/// bar at every click, and hold up closing the window.
class Background : public QObject {
public:
  using Work = std::function<void(QgsProcessingFeedback &)>;
  /// Gets what went wrong, or nothing.
  using Done = std::function<void(const QString &)>;

  Background() = default;
  Background(const Background &) = delete;
  Background &operator=(const Background &) = delete;
  ~Background() override {
    cancel();
    // Work may be waiting for this thread.
    for (const QThread *thread : findChildren<QThread *>()) {
      for (const QPointer<const QThread> alive(thread); alive && alive->isRunning(); QThread::msleep(5))
        QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents);
    }
  }

  bool isBusy() const { return mFeedback != nullptr; }
  /// Its `done` is never called.
  void cancel() {
    if (const std::shared_ptr<QgsProcessingFeedback> feedback = std::exchange(mFeedback, nullptr))
      feedback->cancel();
  }
  /// Cancels what is running. The work is destroyed on the window's thread.
  void start(Work work, const Done &done) {
    cancel();
    mFeedback = std::make_shared<QgsProcessingFeedback>(false);
    const auto job = std::make_shared<std::pair<Work, QString>>(std::move(work), QString());
    QThread *thread = QThread::create([own = job.get(), feedback = mFeedback.get()] {
      try {
        own->first(*feedback);
      } catch (const QgsException &error) {
        own->second = error.what();
      } catch (const Cancelled &) { // NOLINT(bugprone-empty-catch): nobody waits for it.
      } catch (const std::exception &error) {
        own->second = Text::tr("Temporal Labeling has a fault: %1.").arg(error.what());
      }
    });
    thread->setParent(this);
    connect(thread, &QThread::finished, this, [this, thread, job, done, feedback = mFeedback] {
      thread->deleteLater();
      if (feedback == mFeedback) {
        mFeedback.reset();
        done(job->second);
      }
    });
    thread->start();
  }

private:
  std::shared_ptr<QgsProcessingFeedback> mFeedback; ///< Of the work that counts.
};

} // namespace tl
