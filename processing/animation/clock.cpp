#include "processing/animation/clock.h"

#include "core/geometry/point.h"

namespace tl {
namespace {

/// A knot's place on the clock is the sum of large numbers, and so is off by up to this share of them.
constexpr double kBlurOfSum = 1e-15;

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
  const auto next =
      std::ranges::upper_bound(knots, milliseconds, {}, [](const Knot &knot) { return double(knot.time); });
  if (next == knots.begin())
    return 0;
  const Knot &last = *(next - 1);
  if (next == knots.end())
    return last.skipped;
  return mix(last.skipped, next->skipped,
             (milliseconds - double(last.time)) / double(next->time - last.time));
}

double Clock::millisecondsAt(double unixSeconds) const {
  const double sinceEpoch = unixSeconds - epoch;
  const auto secondsOf = [&](const Knot &knot) { return rate * toSeconds(knot.time) + knot.skipped; };
  const auto atPlainRate = [&](double skipped) {
    return std::clamp((sinceEpoch - skipped) * 1000 / rate, -1e15, 1e15);
  };
  if (knots.empty() || !std::isfinite(unixSeconds))
    return atPlainRate(0);
  // A year that starts as a wait does must not start within it, where a blur would be many milliseconds.
  const double blur = kBlurOfSum * (std::abs(epoch) + std::abs(unixSeconds));
  const auto next = std::ranges::upper_bound(knots, sinceEpoch + blur, {}, secondsOf);
  if (next == knots.begin())
    return atPlainRate(0);
  const Knot &last = *(next - 1);
  if (sinceEpoch <= secondsOf(last) + blur)
    return double(last.time);
  const double milliseconds =
      next == knots.end() ? atPlainRate(last.skipped)
                          : mix(double(last.time), double(next->time),
                                (sinceEpoch - secondsOf(last)) / (secondsOf(*next) - secondsOf(last)));
  // Centuries may pass in the millisecond after a wait. No rounding may move any of them into its last frame.
  return std::max(milliseconds, double(last.time + 1));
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
