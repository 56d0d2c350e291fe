#include "processing/video/frame_stream.h"

#include <QScopeGuard>

#include <condition_variable>
#include <map>
#include <mutex>

namespace tl {

void streamFrames(std::vector<FrameRenderer> &renderers, qint64 count, const Control &control,
                  const std::function<QImage(FrameRenderer &, qint64, const Control &)> &make,
                  const std::function<void(const QImage &)> &consume) {
  std::mutex mutex;
  std::condition_variable changed;
  std::map<qint64, QImage> ready;
  qint64 started = 0;
  qint64 consumed = 0;
  std::exception_ptr failure;
  std::atomic<bool> stopped = false;
  const Control untilStopped{[&] { return stopped.load(); }, {}};

  const auto work = [&](FrameRenderer &renderer) {
    renderer.takeLayers();
    const auto release = qScopeGuard([&] { renderer.releaseLayers(); });
    for (std::unique_lock lock(mutex);;) {
      changed.wait(lock, [&] { return stopped || started < consumed + 2 * qint64(renderers.size()); });
      if (stopped || started == count)
        return;
      const qint64 index = started++;
      lock.unlock();
      try {
        QImage frame = make(renderer, index, untilStopped);
        lock.lock();
        ready[index] = std::move(frame);
      } catch (...) {
        lock.lock();
        failure = failure ? failure : std::current_exception();
        stopped = true;
      }
      changed.notify_all();
    }
  };
  std::vector<std::unique_ptr<QThread>> threads;
  const auto joinAll = qScopeGuard([&] {
    {
      const std::lock_guard lock(mutex);
      stopped = true;
    }
    changed.notify_all();
    for (const auto &thread : threads)
      thread->wait();
  });
  for (FrameRenderer &renderer : renderers)
    threads.emplace_back(QThread::create([&] { work(renderer); }))->start();

  for (std::unique_lock lock(mutex); consumed < count;) {
    changed.wait_for(lock, std::chrono::milliseconds(20),
                     [&] { return failure || ready.contains(consumed); });
    if (failure)
      std::rethrow_exception(failure);
    const auto next = ready.extract(consumed);
    consumed += next ? 1 : 0;
    const double done = double(consumed) / double(count);
    lock.unlock();
    changed.notify_all();
    control.report(done);
    control.throwIfCancelled();
    if (next)
      consume(next.mapped());
    lock.lock();
  }
}

} // namespace tl
