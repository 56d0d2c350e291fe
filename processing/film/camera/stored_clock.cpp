#include "processing/film/camera/stored_clock.h"

namespace tl {

std::vector<Clock::Knot> cornersOf(const std::vector<Clock::Knot> &epochs) {
  if (epochs.empty())
    return {};
  // Files keep 15 digits of a number, and both ends of a stretch are rounded as well.
  constexpr double kRoundedShare = 2e-14;
  const auto sizeOf = [](const Clock::Knot &knot) { return std::abs(knot.skipped); };
  const double rounding = kRoundedShare * sizeOf(std::ranges::max(epochs, {}, sizeOf));
  std::vector<Clock::Knot> corners{epochs.front()};
  // A line from the last corner passes all epochs since then if its slope lies between these two.
  double leastSlope = -HUGE_VAL;
  double mostSlope = HUGE_VAL;
  const auto slopeTo = [&](const Clock::Knot &knot, double error) {
    return (knot.skipped + error - corners.back().skipped) / double(knot.time - corners.back().time);
  };
  for (std::size_t i = 1; i < epochs.size(); ++i) {
    // Two keyframes of one time are refused later, with their rows.
    if (epochs[i].time == epochs[i - 1].time)
      return epochs;
    if (const double slope = slopeTo(epochs[i], 0); slope < leastSlope || slope > mostSlope) {
      corners.push_back(epochs[i - 1]);
      leastSlope = -HUGE_VAL;
      mostSlope = HUGE_VAL;
    }
    leastSlope = std::max(leastSlope, slopeTo(epochs[i], -rounding));
    mostSlope = std::min(mostSlope, slopeTo(epochs[i], rounding));
  }
  if (epochs.size() > 1)
    corners.push_back(epochs.back());
  return corners;
}

} // namespace tl
