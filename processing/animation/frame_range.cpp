#include "processing/animation/frame_range.h"

namespace tl {
namespace {

/// Returns whether the clock runs over twice as fast in the millisecond after a time as in the one before.
bool speedsUpAt(const Clock &clock, double milliseconds) {
  const double now = clock.secondsAt(milliseconds);
  return clock.secondsAt(milliseconds + 1) - now > 2 * (now - clock.secondsAt(milliseconds - 1));
}

} // namespace

QgsDateTimeRange rangeOfFrame(const Clock &clock, Time time, double length) {
  double end = double(time) + length;
  for (auto knot = std::ranges::lower_bound(clock.knots, time, {}, &Clock::Knot::time);
       knot != clock.knots.end() && double(knot->time) < end; ++knot) {
    if (speedsUpAt(clock, double(knot->time)))
      end = double(knot->time);
  }
  const QDateTime begin = clock.at(double(time));
  // An empty range would not overlap a feature that starts at this very time.
  return {begin, std::max(clock.at(end), begin.addMSecs(1)), /*includeBeginning=*/true, /*includeEnd=*/false};
}

} // namespace tl
