#pragma once

#include "core/run/control.h"

#include <algorithm>

namespace tl {

/// How far a search is, from 0 to 1: by its work, or by the clock if that is ahead. The clock counts only
/// from `hurryFrom` on, so that a search with time to spare is the same on every machine.
class Progress {
public:
  Progress(double work, double hurryFrom, const Deadline &deadline)
      : mWork(work), mDeadline(deadline), mHurryFrom(std::max(hurryFrom, deadline.elapsed())) {}

  double after(double work) const {
    return std::max(work / mWork,
                    (mDeadline.elapsed() - mHurryFrom) / std::max(1e-9, mDeadline.limit() - mHurryFrom));
  }

private:
  double mWork;
  const Deadline &mDeadline;
  double mHurryFrom;
};

} // namespace tl
