#pragma once

#include "processing/run/run.h"

namespace tl {

/// Tells the user now and then how long a step of many like pieces will still take.
class TimeLeft {
public:
  /// The title gets the numbers of the pieces that are done and of all, and the time, as %1 to %3.
  TimeLeft(const Run &run, QString title, qint64 count)
      : mRun(run), mTitle(std::move(title)), mCount(count) {}

  void note(qint64 done) {
    const double now = mWatch.seconds();
    // The first piece also pays for opening all.
    if (done == 1)
      mFirstDone = now;
    if (done < 3 || done == mCount || now < mNext)
      return;
    const double left = (now - mFirstDone) / double(done - 1) * double(mCount - done);
    // Each text stays in the log, so a long run must not say many.
    mNext = now + std::max(3.0, (now + left) / 20);
    mRun.announce(mTitle.arg(done).arg(mCount).arg(
        left < 100 ? Text::tr("%1 s").arg(std::ceil(left)) : Text::tr("%1 min").arg(std::round(left / 60))));
  }

private:
  const Run &mRun;
  QString mTitle;
  qint64 mCount;
  Stopwatch mWatch;
  double mFirstDone = 0;
  double mNext = 1;
};

} // namespace tl
