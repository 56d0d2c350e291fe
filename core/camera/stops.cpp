#include "core/camera/stops.h"

#include "core/camera/stop_finder.h"

#include <algorithm>

namespace tl {
namespace {

/// If the caller sets no limit, a shortened stop takes at most this many seconds of the film.
constexpr double kUsualLongestStop = 2;

/// Returns how long the stops take in all, if none takes more than `limit`.
double secondsStopped(const std::vector<double> &secondsOfStops, double limit) {
  double sum = 0;
  for (const double seconds : secondsOfStops)
    sum += std::min(limit, seconds);
  return sum;
}

/// Returns the most real seconds that a stop may keep. `duration` and `longest` are those of
/// `withShortStops`.
double secondsToKeep(const std::vector<double> &secondsOfStops, double secondsOfTrip, double duration,
                     std::optional<double> longest) {
  const double allStopped = secondsStopped(secondsOfStops, HUGE_VAL);
  const double moving = secondsOfTrip - allStopped;
  if (longest == 0.0)
    return HUGE_VAL;
  if (duration == 0)
    return longest.value_or(HUGE_VAL);
  if (!longest && allStopped <= moving)
    return HUGE_VAL;

  // Shorter stops slow the time lapse down, which makes each real second longer in the film. So the limit is
  // found by bisection.
  const auto fits = [&](double limit) {
    const double stopped = secondsStopped(secondsOfStops, limit);
    const double secondsInFilm = limit * duration / (moving + stopped);
    return longest ? secondsInFilm <= *longest : secondsInFilm <= kUsualLongestStop && stopped <= moving;
  };
  double low = 0;
  double high = allStopped;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    if (fits(middle))
      low = middle;
    else
      high = middle;
  }
  return low > 0 ? low : HUGE_VAL;
}

} // namespace

HurriedRoute withShortStops(const Route &route, double duration, std::optional<double> longest) {
  const std::vector<RoutePoint> &points = route.points;
  if (!route.isRecorded || points.size() < 3)
    return {.route = route};
  const std::vector<FixRange> stops = findStops(points);
  std::vector<double> secondsOfStops;
  secondsOfStops.reserve(stops.size());
  for (const FixRange stop : stops)
    secondsOfStops.push_back(points[stop.last].seconds - points[stop.first].seconds);
  const double limit =
      secondsToKeep(secondsOfStops, points.back().seconds - points.front().seconds, duration, longest);

  HurriedRoute hurried{.route = {.isRecorded = true}};
  double secondsCut = 0;
  std::size_t nextPoint = 0;
  const auto copyPointsUpTo = [&](std::size_t last) {
    for (; nextPoint <= last; ++nextPoint) {
      hurried.route.points.push_back(points[nextPoint]);
      hurried.route.points.back().seconds -= secondsCut;
    }
  };
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const double excess = secondsOfStops[i] - limit;
    const bool isTooLong = excess > 1e-3 * limit;
    if (!isTooLong)
      continue;
    copyPointsUpTo(stops[i].first);
    const double from = hurried.route.points.back().seconds - points.front().seconds;
    hurried.stops.push_back({.from = from, .to = from + limit, .secondsCut = excess});
    secondsCut += excess;
    // The fixes within the stop are left out. They are noise, which would now pass for a dash.
    nextPoint = stops[i].last;
  }
  copyPointsUpTo(points.size() - 1);
  return hurried;
}

} // namespace tl
