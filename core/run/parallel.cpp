#include "core/run/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace tl {

int threadCount(const Control &control) {
  return control.threads > 0 ? control.threads : std::max(1, int(std::thread::hardware_concurrency()));
}

void parallelFor(std::size_t count, const Control &control, const std::function<void(std::size_t)> &task) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::mutex failureMutex;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        control.throwIfCancelled();
        task(index);
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(failureMutex);
      if (!failure)
        failure = std::current_exception();
    }
  };

  const std::size_t wanted = std::min<std::size_t>(count, threadCount(control));
  std::vector<std::future<void>> others;
  others.reserve(wanted);
  while (others.size() + 1 < wanted) {
    try {
      others.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error &) {
      break; // Under a memory cap, fewer threads do the same work.
    }
  }
  work();
  // The caller's thread keeps polling, since it may be the one that shows progress and takes a cancel.
  for (const std::future<void> &other : others) {
    while (other.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      if (control.isCancelled)
        control.isCancelled();
    }
  }
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace tl
