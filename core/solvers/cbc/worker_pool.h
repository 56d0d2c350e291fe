#pragma once

#include "core/solvers/cbc/worker_process.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace tl {

/// Lends a worker to each thread that needs one, and keeps it for the next request. After a worker has
/// failed, no other is started.
class WorkerPool {
public:
  explicit WorkerPool(std::string path) : mPath(std::move(path)) {}

  bool hasFailed() const { return mFailed; }
  bool metOtherVersion() const { return mMetOtherVersion; }

  ProgramResult solve(const Program &program, int nodeLimit, const Deadline &deadline) {
    if (mFailed)
      return {.value = program.startValue(), .workerFailed = true};
    std::unique_ptr<WorkerProcess> worker = take();
    ProgramResult result = worker->solve(program, nodeLimit, deadline);
    if (result.workerFailed)
      mFailed = true;
    if (result.workerIsOtherVersion)
      mMetOtherVersion = true;
    const std::lock_guard lock(mMutex);
    mIdle.push_back(std::move(worker));
    return result;
  }

private:
  std::unique_ptr<WorkerProcess> take() {
    const std::lock_guard lock(mMutex);
    if (mIdle.empty())
      return std::make_unique<WorkerProcess>(mPath);
    std::unique_ptr<WorkerProcess> worker = std::move(mIdle.back());
    mIdle.pop_back();
    return worker;
  }

  std::string mPath;
  std::mutex mMutex;
  std::vector<std::unique_ptr<WorkerProcess>> mIdle;
  std::atomic<bool> mFailed = false;
  std::atomic<bool> mMetOtherVersion = false;
};

} // namespace tl
