#include "processing/video/frame_stream.h"

#include <QScopeGuard>

#include <condition_variable>
#include <map>
#include <mutex>

namespace tl {

void streamFrames(std::vector<FrameRenderer> &renderers, qint64 count, const Control &control,
                  const std::function<FrameOrder(qint64)> &order,
                  const std::function<void(const QImage &)> &consume) {
  std::mutex mutex;
  std::condition_variable changed;
  std::map<qint64, QImage> ready;
  std::map<qint64, FrameOrder> waiting;
  qint64 ordered = 0;
  qint64 consumed = 0;
  std::exception_ptr failure;
  std::atomic<bool> stopped = false;
  const Control untilStopped{[&] { return stopped.load(); }, {}};

  const auto work = [&](FrameRenderer &renderer) {
    renderer.takeLayers();
    const auto release = qScopeGuard([&] { renderer.releaseLayers(); });
    for (std::unique_lock lock(mutex);;) {
      changed.wait(lock, [&] { return stopped || !waiting.empty(); });
      if (stopped)
        return;
      const auto next = waiting.extract(waiting.begin());
      lock.unlock();
      try {
        QImage frame = next.mapped()(renderer, untilStopped);
        lock.lock();
        ready[next.key()] = std::move(frame);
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
    for (; ordered < std::min(count, consumed + 2 * qint64(renderers.size()) + 1); ++ordered) {
      lock.unlock();
      FrameOrder next = order(ordered);
      lock.lock();
      waiting[ordered] = std::move(next);
      changed.notify_all();
    }
    changed.wait_for(lock, std::chrono::milliseconds(20),
                     [&] { return failure || ready.contains(consumed); });
    if (failure)
      std::rethrow_exception(failure);
    const auto next = ready.extract(consumed);
    consumed += next ? 1 : 0;
    const double done = double(consumed) / double(count);
    lock.unlock();
    control.report(done);
    control.throwIfCancelled();
    if (next)
      consume(next.mapped());
    lock.lock();
  }
}

} // namespace tl
