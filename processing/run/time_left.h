#pragma once

#include "processing/run/run.h"

namespace tl {

/// Tells the user now and then how long a step of many like pieces will still take.
class TimeLeft {
public:
  /// In the title, %1 stands for the number of pieces that are done, %2 for that of all, and %3 for the time
  /// left.
  TimeLeft(const Run &run, QString title, qint64 count)
      : mRun(run), mTitle(std::move(title)), mCount(count) {}

  void note(qint64 done) {
    const double now = mWatch.seconds();
    // The first piece also pays for opening everything, so it is left out of the estimate.
    if (done == 1)
      mFirstDone = now;
    if (done < 3 || done == mCount || now < mNext)
      return;
    const double left = (now - mFirstDone) / double(done - 1) * double(mCount - done);
    // Each text stays in the log, so there are about 20 in a long run, and at least 3 seconds between two.
    mNext = now + std::max(3.0, (now + left) / 20);
    mRun.announce(mTitle.arg(done).arg(mCount).arg(
        left < 100 ? Text::tr("%1 s").arg(std::ceil(left)) : Text::tr("%1 min").arg(std::round(left / 60))));
  }

private:
  const Run &mRun;
  QString mTitle;
  qint64 mCount;
  Stopwatch mWatch;
  /// The first piece was done after this many seconds.
  double mFirstDone = 0;
  /// No text is shown before this many seconds have passed.
  double mNext = 1;
};

} // namespace tl
