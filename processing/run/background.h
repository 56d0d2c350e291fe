#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"

#include <qgsprocessingfeedback.h>

#include <QPointer>
#include <QThread>

namespace tl {

/// This class runs one piece of work at a time away from the window's thread. QGIS's own tasks would show in
/// the status bar at every click, and hold up closing the window.
class Background : public QObject {
public:
  using Work = std::function<void(QgsProcessingFeedback &)>;
  /// This function gets a message about what went wrong, which is empty if the work succeeded.
  using Done = std::function<void(const QString &)>;

  Background() = default;
  Background(const Background &) = delete;
  Background &operator=(const Background &) = delete;
  ~Background() override {
    cancel();
    // The work may be waiting for this thread, so events are handled until it ends.
    for (const QThread *thread : findChildren<QThread *>()) {
      constexpr int kMillisecondsBetweenLooks = 5;
      const QPointer<const QThread> alive(thread);
      while (alive && alive->isRunning()) {
        QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents);
        QThread::msleep(kMillisecondsBetweenLooks);
      }
    }
  }

  bool isBusy() const { return mFeedback != nullptr; }
  /// Cancels the running work. Its `done` is then never called.
  void cancel() {
    if (const std::shared_ptr<QgsProcessingFeedback> feedback = std::exchange(mFeedback, nullptr))
      feedback->cancel();
  }
  /// Starts a piece of work, and cancels any that is running. The work is destroyed on the window's thread.
  void start(Work work, const Done &done) {
    cancel();
    mFeedback = std::make_shared<QgsProcessingFeedback>(/*logFeedback=*/false);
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
  /// This is the feedback of the work that was started last. It is null once that has ended or is cancelled.
  std::shared_ptr<QgsProcessingFeedback> mFeedback;
};

} // namespace tl
