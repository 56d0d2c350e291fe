#pragma once

#include <chrono>
#include <exception>
#include <functional>

namespace tl {

/// Thrown by any long step once the caller has cancelled it.
struct Cancelled : std::exception {
  const char *what() const noexcept override { return "cancelled"; }
};

/// How a caller watches and stops a long step. The callbacks may be called from any thread.
struct Control {
  std::function<bool()> isCancelled;
  std::function<void(double)> onProgress; ///< From 0 to 1.
  int threads = 0;                        ///< 0 uses every core.

  void throwIfCancelled() const {
    if (isCancelled && isCancelled())
      throw Cancelled();
  }
  void report(double share) const {
    if (onProgress)
      onProgress(share);
  }
};

class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - mStart).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point mStart = Clock::now();
};

/// A time limit that also notices a cancel, so that a search polls one thing.
class Deadline {
public:
  Deadline(const Control &control, double seconds) : mControl(&control), mLimit(seconds) {}

  double elapsed() const { return mWatch.seconds(); }
  double limit() const { return mLimit; }
  const Control &control() const { return *mControl; }

  /// Throws Cancelled.
  bool passed() const {
    mControl->throwIfCancelled();
    return elapsed() >= mLimit || (mAlso && mAlso());
  }
  /// The same clock with another limit.
  Deadline at(double seconds) const {
    Deadline other = *this;
    other.mLimit = seconds;
    return other;
  }
  /// The same limit, which also counts as passed once `condition` holds.
  Deadline orWhen(std::function<bool()> condition) const {
    Deadline other = *this;
    other.mAlso = std::move(condition);
    return other;
  }

private:
  const Control *mControl;
  double mLimit;
  Stopwatch mWatch;
  std::function<bool()> mAlso;
};

} // namespace tl
