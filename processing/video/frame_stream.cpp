#include "processing/video/frame_stream.h"

#include <QScopeGuard>

#include <condition_variable>
#include <map>
#include <mutex>
#include <set>

namespace tl {

int mostThreadsFor(QSize size) {
  constexpr double kBudgetInBytes = 512 << 20U;
  constexpr double kBytesPerPixel = 4;
  // A thread has its frame, a layer's image or a kept background, and a converted copy; and one frame waits.
  constexpr double kPicturesPerThread = 4;
  return int(std::clamp(kBudgetInBytes / (kPicturesPerThread * kBytesPerPixel * size.width() * size.height()),
                        1.0, 1e6));
}

void streamFrames(std::span<FrameRenderer> renderers, qint64 count, const Control &control,
                  const std::function<FrameOrder(qint64)> &order,
                  const std::function<void(qint64, const QImage &, bool)> &consume) {
  std::mutex mutex;
  std::condition_variable changed;
  std::map<qint64, QImage> ready;
  std::map<qint64, FrameOrder> waiting;
  // These new frames are ordered, and not yet consumed.
  std::set<qint64> unconsumed;
  QImage last;
  qint64 ordered = 0;
  qint64 consumed = 0;
  std::exception_ptr failure;
  std::atomic<bool> stopped = false;
  const Control untilStopped{[&] { return stopped.load(); }, {}};

  const auto work = [&](FrameRenderer &renderer) {
    renderer.takeLayers();
    const auto release = qScopeGuard([&] { renderer.releaseLayers(); });
    std::unique_lock lock(mutex);
    while (true) {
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
        if (!failure)
          failure = std::current_exception();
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

  constexpr qint64 kMostOrdersAtOnce = 8;
  constexpr int kMillisecondsBetweenCancelChecks = 20;
  const auto hasRoomForOrder = [&] { return unconsumed.size() < renderers.size() + 2; };
  std::unique_lock lock(mutex);
  while (consumed < count) {
    // Orders run ahead through a hold, so that the threads have work while it is written.
    const qint64 end = std::min(count, ordered + kMostOrdersAtOnce);
    for (; ordered < end && hasRoomForOrder(); ++ordered) {
      lock.unlock();
      FrameOrder next = order(ordered);
      lock.lock();
      if (next) {
        unconsumed.insert(ordered);
        waiting[ordered] = std::move(next);
        changed.notify_all();
      }
    }
    const bool isNew = unconsumed.contains(consumed);
    const bool canOrder = ordered < count && hasRoomForOrder();
    const bool isReady =
        changed.wait_for(lock, std::chrono::milliseconds(canOrder ? 0 : kMillisecondsBetweenCancelChecks),
                         [&] { return failure || !isNew || ready.contains(consumed); });
    if (failure)
      std::rethrow_exception(failure);
    if (isReady && unconsumed.erase(consumed) > 0)
      last = std::move(ready.extract(consumed).mapped());
    lock.unlock();
    control.report(double(consumed) / double(count));
    control.throwIfCancelled();
    if (isReady) {
      consume(consumed, last, isNew);
      ++consumed;
    }
    lock.lock();
  }
}

} // namespace tl
