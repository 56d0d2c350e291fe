#pragma once

#include "core/run/control.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace tl {

/// Says how far a search has come whose result is good only once it has run its whole course.
///
/// That is the share of its work that is done. But on a machine that is too slow for the time limit, the
/// search would be cut off halfway. So once that is clear, it goes through the rest of its course by the
/// clock, and the deadline notes that it has changed the result.
class Pacer {
public:
  /// The deadline must outlive this.
  Pacer(double work, const Deadline &deadline)
      : mWork(work), mDeadline(deadline), mStart(deadline.elapsed()) {}

  void addWork(double work) { mDone += work; }

  /// Returns the progress for the next step, from 0 to 1, or nothing if the search is over. Throws Cancelled.
  std::optional<double> nextProgress() {
    if (mDone >= mWork || mDeadline.passed())
      return std::nullopt;
    const double byWork = mDone / mWork;
    const double now = mDeadline.elapsed();
    const double end = kShareOfLimitToEndBy * mDeadline.limit();
    const bool wouldEndLate = now - mStart > byWork * (end - mStart);
    const bool isTimeToJudge = mStart < end && now > std::lerp(mStart, end, kShareOfTimeToJudge);
    if (!mHurries && wouldEndLate && isTimeToJudge) {
      mHurries = true;
      mStartOfHurry = now;
      mProgressBeforeHurry = byWork;
      mDeadline.noteHurry();
    }
    if (!mHurries)
      return byWork;
    if (now >= end)
      return std::nullopt;
    return std::max(byWork,
                    std::lerp(mProgressBeforeHurry, 1.0, (now - mStartOfHurry) / (end - mStartOfHurry)));
  }

private:
  /// What is left of the time limit after this share goes into turning the result into a valid plan.
  static constexpr double kShareOfLimitToEndBy = 0.9;
  /// The pace is judged only after this share of the time, so that a brief stall changes no result.
  static constexpr double kShareOfTimeToJudge = 0.5;

  double mWork;
  double mDone = 0;
  const Deadline &mDeadline;
  double mStart;
  bool mHurries = false;
  double mStartOfHurry = 0;
  double mProgressBeforeHurry = 0;
};

} // namespace tl
