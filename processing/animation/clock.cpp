#include "processing/animation/clock.h"

#include "core/geometry/point.h"

namespace tl {
namespace {

/// Returns the seconds that are skipped where `position` has the given value. `position` is a function of a
/// knot, and must rise from each knot to the next.
double skippedWhere(const std::vector<Clock::Knot> &knots, double value, const auto &position) {
  const auto next = std::ranges::upper_bound(knots, value, {}, position);
  if (next == knots.begin())
    return 0;
  const Clock::Knot &last = *(next - 1);
  return next == knots.end() ? last.skipped
                             : mix(last.skipped, next->skipped,
                                   (value - position(last)) / (position(*next) - position(last)));
}

} // namespace

Clock Clock::through(std::vector<Knot> epochs, double rate) {
  std::ranges::stable_sort(epochs, {}, &Knot::time);
  Clock clock{.epoch = epochs.front().skipped, .rate = rate};
  for (std::size_t i = 1; i < epochs.size(); ++i) {
    const double before = clock.knots.empty() ? 0 : clock.knots.back().skipped;
    // Some formats round a number in its last digits, so a change of under a millisecond is none.
    if (std::abs(epochs[i].skipped - clock.epoch - before) < 1e-3 || epochs[i].time == epochs[i - 1].time)
      continue;
    if (clock.knots.empty() || clock.knots.back().time < epochs[i - 1].time)
      clock.knots.push_back({epochs[i - 1].time, before});
    clock.knots.push_back({epochs[i].time, epochs[i].skipped - clock.epoch});
  }
  return clock;
}

double Clock::skippedAt(double milliseconds) const {
  return skippedWhere(knots, milliseconds, [](const Knot &knot) { return double(knot.time); });
}

double Clock::millisecondsAt(double unixSeconds) const {
  const double skipped = skippedWhere(knots, unixSeconds - epoch, [&](const Knot &knot) {
    return rate * toSeconds(knot.time) + knot.skipped;
  });
  return std::clamp((unixSeconds - epoch - skipped) * 1000 / rate, -1e15, 1e15);
}

Clock Clock::during(Span span) const {
  const auto after = std::ranges::upper_bound(knots, span.start, {}, &Knot::time);
  auto knot = after == knots.begin() ? after : after - 1;
  const double before = knots.empty() ? 0 : knot->skipped;
  Clock part{.epoch = epoch + before, .rate = rate};
  for (; knot != knots.end() && (part.knots.empty() || part.knots.back().time < span.end); ++knot)
    part.knots.push_back({knot->time, knot->skipped - before});
  return part;
}

} // namespace tl
