#include "core/camera/tour.h"

#include "core/camera/flight.h"
#include "core/run/limits.h"

#include <numeric>
#include <utility>

namespace tl {
namespace {

/// A quarter of a pixel is promised, and the error is only sampled.
constexpr double kTourTolerance = 0.2;

/// Each at least a millisecond, which is a cut.
std::vector<Time> flightTimesOf(const std::vector<TourStop> &stops, const std::vector<Flight> &flights,
                                Time duration) {
  std::vector<double> wishes;
  Time spare = duration - std::ssize(flights);
  for (int stop = 0; stop < int(stops.size()); ++stop) {
    spare -= stops[stop].hold;
    if (duration > 0 && spare < 0)
      throw HoldsTooLong(stop);
    if (stop > 0)
      wishes.push_back(double(stops[stop].flight.value_or(fromSeconds(flights[stop - 1].usualSeconds()))));
  }
  if (duration > 0 && std::ranges::count(wishes, 0.0) == std::ssize(wishes))
    std::ranges::fill(wishes, 1);
  const double all = std::accumulate(wishes.begin(), wishes.end(), 0.0);
  std::vector<Time> times;
  times.reserve(wishes.size());
  Time given = 0;
  for (double sum = 0; const double wish : wishes) {
    const Time upTo = duration > 0 ? std::llround(double(spare) * (sum += wish) / all) : 0;
    times.push_back(duration > 0 ? 1 + upTo - std::exchange(given, upTo) : std::max<Time>(1, Time(wish)));
  }
  return times;
}

} // namespace

Tour buildTour(std::vector<TourStop> stops, int width, int height, Time duration, const Control &control) {
  std::vector<Flight> flights;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const View &from = stops[i - 1].view;
    stops[i].view.rotation = from.rotation + std::remainder(stops[i].view.rotation - from.rotation, 360);
    flights.emplace_back(from, stops[i].view, std::max(width, height));
  }
  const std::vector<Time> times = flightTimesOf(stops, flights, duration);
  if (flights.empty())
    stops.front().hold = std::max({stops.front().hold, duration, Time(1)});
  std::vector<Keyframe> keyframes{{0, stops.front().view}};
  std::vector<Span> holds;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    control.throwIfCancelled();
    const Time start = keyframes.back().time;
    if (i > 0)
      appendMove(
          keyframes, start + times[i - 1],
          [&](double time) { return flights[i - 1].eased((time - double(start)) / double(times[i - 1])); },
          Box::around({}, {double(width), double(height)}), kTourTolerance);
    holds.push_back({keyframes.back().time, keyframes.back().time + stops[i].hold});
    if (stops[i].hold > 0)
      keyframes.push_back({holds.back().end, stops[i].view});
    Limit(Quantity::DurationSeconds).check(toSeconds(holds.back().end));
  }
  return {Camera(std::move(keyframes), width, height), std::move(holds)};
}

} // namespace tl
