#include "core/camera/tour.h"

#include "core/camera/flight.h"
#include "core/camera/smooth_move.h"
#include "core/run/limits.h"

#include <numeric>

namespace tl {
namespace {

/// The keyframes follow a flight to within this many pixels. The docs promise a quarter of a pixel, and
/// the error is only sampled.
constexpr double kTourTolerance = 0.2;
/// A drift is so slow that a coarser tolerance would show as steps in its speed.
constexpr double kDriftTolerance = 0.02;

/// Returns the milliseconds that are left after the holds, and after one millisecond for each flight.
Time spareTimeOf(const std::vector<TourStop> &stops, Time duration) {
  Time spare = duration - (std::ssize(stops) - 1);
  for (int stop = 0; stop < int(stops.size()); ++stop) {
    spare -= stops[stop].hold;
    if (spare < 0)
      throw HoldsTooLong(stop);
  }
  return spare;
}

/// Divides a time in proportion to some weights, or evenly if all are 0. The running sum is rounded, so that
/// the parts add up to the whole.
std::vector<Time> dividedInProportion(Time whole, std::vector<double> weights) {
  if (std::ranges::all_of(weights, [](double weight) { return weight == 0; }))
    std::ranges::fill(weights, 1);
  const double allWeights = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<Time> parts;
  double weightSoFar = 0;
  Time given = 0;
  for (const double weight : weights) {
    weightSoFar += weight;
    const Time upToHere = std::llround(double(whole) * weightSoFar / allWeights);
    parts.push_back(upToHere - given);
    given = upToHere;
  }
  return parts;
}

/// Returns how long each flight takes. It is at least a millisecond, which looks like a cut.
std::vector<Time> flightTimesOf(const std::vector<TourStop> &stops, const std::vector<Flight> &flights,
                                Time duration) {
  std::vector<Time> times(flights.size());
  for (std::size_t i = 0; i < flights.size(); ++i)
    times[i] = stops[i + 1].flight.value_or(fromSeconds(flights[i].usualSeconds()));
  if (duration > 0) {
    times =
        dividedInProportion(spareTimeOf(stops, duration), std::vector<double>(times.begin(), times.end()));
    for (Time &time : times)
      time += 1;
  } else {
    for (Time &time : times)
      time = std::max<Time>(1, time);
  }
  return times;
}

/// Returns the view at a stop, so many milliseconds into its hold. A drift gathers speed evenly, keeps it,
/// and loses it again, so that it meets both flights at rest.
View viewInHold(const TourStop &stop, double time) {
  if (stop.drift == 0 || stop.hold == 0)
    return stop.view;
  constexpr double kLongestRamp = 800;
  constexpr double kMostZoom = 1000;
  const auto hold = double(stop.hold);
  const double ramp = std::min(kLongestRamp, hold / 2);
  const auto timeAtFullSpeed = [&](double since) {
    return since < ramp ? since * since / (2 * ramp) : since - ramp / 2;
  };
  const double whole = hold - ramp;
  const double left = time < hold / 2 ? whole - timeAtFullSpeed(time) : timeAtFullSpeed(hold - time);
  const double rate = std::min(std::log1p(stop.drift) / 1000, std::log(kMostZoom) / whole);
  View view = stop.view;
  view.pixelSize *= std::exp(rate * left);
  return view;
}

} // namespace

Tour buildTour(std::vector<TourStop> stops, int width, int height, Time duration, const Control &control) {
  std::vector<Flight> flights;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const View &from = stops[i - 1].view;
    View &to = stops[i].view;
    to.rotation = from.rotation + std::remainder(to.rotation - from.rotation, 360);
    flights.emplace_back(from, viewInHold(stops[i], 0), std::max(width, height));
  }
  const std::vector<Time> flightTimes = flightTimesOf(stops, flights, duration);
  if (flights.empty())
    stops.front().hold = std::max({stops.front().hold, duration, Time(1)});

  const Box frame = Box::around({}, {double(width), double(height)});
  std::vector<Keyframe> keyframes{{.time = 0, .view = viewInHold(stops.front(), 0)}};
  std::vector<Span> holds;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    control.throwIfCancelled();
    if (i > 0) {
      const Time start = keyframes.back().time;
      const Time length = flightTimes[i - 1];
      const auto viewAt = [&](double time) {
        return flights[i - 1].eased((time - double(start)) / double(length));
      };
      appendMove(keyframes, start + length, viewAt, frame, kTourTolerance);
    }
    const Span hold{keyframes.back().time, keyframes.back().time + stops[i].hold};
    holds.push_back(hold);
    Limit(Quantity::DurationSeconds).check(toSeconds(hold.end));
    const auto heldViewAt = [&](double time) { return viewInHold(stops[i], time - double(hold.start)); };
    if (stops[i].drift != 0)
      appendMove(keyframes, hold.end, heldViewAt, frame, kDriftTolerance);
    else if (!hold.empty())
      keyframes.push_back({.time = hold.end, .view = stops[i].view});
  }
  return {.camera = Camera(std::move(keyframes), width, height), .holds = std::move(holds)};
}

} // namespace tl
