#pragma once

#include "core/run/control.h"

#include <QObject>
#include <QThread>

#include <future>
#include <mutex>

namespace tl {

/// Does the work on the thread that owns an object, and waits for it. A cancel ends the wait, as that thread
/// may itself be waiting for this one to end.
inline void runOnThreadOf(QObject &owner, const std::function<void()> &work, const Control &control) {
  if (owner.thread() == QThread::currentThread())
    return work();
  struct Errand {
    std::mutex mutex;
    std::packaged_task<void()> task;
  };
  const auto errand = std::make_shared<Errand>();
  errand->task = std::packaged_task<void()>(work);
  std::future<void> done = errand->task.get_future();
  QMetaObject::invokeMethod(
      &owner,
      [errand] {
        if (const std::lock_guard lock(errand->mutex); errand->task.valid())
          errand->task();
      },
      Qt::QueuedConnection);
  while (done.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
    if (control.isCancelled && control.isCancelled()) {
      const std::lock_guard lock(errand->mutex);
      errand->task = {};
      throw Cancelled();
    }
  }
  done.get();
}

} // namespace tl
