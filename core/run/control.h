#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <memory>

namespace tl {

/// Thrown by any long step once the caller has cancelled it.
struct Cancelled : std::exception {
  const char *what() const noexcept override { return "cancelled"; }
};

/// How a caller watches and stops a long step. The callbacks may be called from any thread.
struct Control {
  std::function<bool()> isCancelled;
  std::function<void(double)> onProgress; ///< It gets the share that is done, from 0 to 1.
  int threads = 0;                        ///< The most threads to use. 0 uses every core.

  void throwIfCancelled() const {
    if (isCancelled && isCancelled())
      throw Cancelled();
  }
  void report(double share) const {
    if (onProgress)
      onProgress(share);
  }
};

/// Measures the time on the clock since it was made.
class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - mStart).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point mStart = Clock::now();
};

/// A time limit that also notices a cancel, so that a search has only one thing to ask.
///
/// It can only cut a run off or hurry it, and remembers that it has. How much a search does is a matter of
/// counted work, so any other run is the same however fast the clock went.
class Deadline {
public:
  /// A timer returns the seconds since the start. It is called from any thread.
  using Timer = std::function<double()>;

  Deadline(const Control &control, double seconds, Timer timer = wallTimer())
      : mControl(&control), mLimit(seconds), mTimer(std::move(timer)) {}

  static Timer wallTimer() {
    return [watch = Stopwatch()] { return watch.seconds(); };
  }

  const Control &control() const { return *mControl; }

  /// Whether the time is up. Ask only while there is work left, since a yes counts as cutting the run off.
  /// Throws Cancelled.
  bool passed() const { return passesWithin(0) || (mEndsEarly && mEndsEarly()); }
  /// Whether the time would be up during a step of this length that cannot be stopped. A yes ends the whole
  /// run, and not just that step.
  bool passesWithin(double seconds) const {
    mControl->throwIfCancelled();
    if (mTimer() + seconds >= mLimit)
      *mHasCutOff = true;
    return *mHasCutOff;
  }
  /// Whether this deadline or a copy of it has told anyone that the time is up.
  bool hasCutOff() const { return *mHasCutOff; }

  /// Notes that a search has been sped up to end in time. Unlike a cut, that ends nothing.
  void noteHurry() const { *mHasHurried = true; }
  /// Whether the clock has had any say in the result.
  bool hasChangedResult() const { return *mHasCutOff || *mHasHurried; }

  /// A search that lets these two steer it must call `noteHurry`.
  double elapsed() const { return mTimer(); }
  double limit() const { return mLimit; }
  /// Returns a deadline on the same clock, with another limit.
  Deadline at(double seconds) const {
    Deadline other = *this;
    other.mLimit = seconds;
    other.mHasCutOff = std::make_shared<std::atomic<bool>>(false);
    other.mHasHurried = std::make_shared<std::atomic<bool>>(false);
    return other;
  }

  /// Returns a deadline with the same limit, which also counts as passed once `condition` holds.
  Deadline orWhen(std::function<bool()> condition) const {
    Deadline other = *this;
    other.mEndsEarly = std::move(condition);
    return other;
  }

private:
  const Control *mControl;
  double mLimit;
  Timer mTimer;
  std::shared_ptr<std::atomic<bool>> mHasCutOff = std::make_shared<std::atomic<bool>>(false);
  std::shared_ptr<std::atomic<bool>> mHasHurried = std::make_shared<std::atomic<bool>>(false);
  std::function<bool()> mEndsEarly;
};

} // namespace tl
