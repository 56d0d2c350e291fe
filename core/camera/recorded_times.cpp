#include "core/camera/recorded_times.h"

#include "core/camera/quantiles.h"
#include "core/geometry/point.h"

namespace tl {
namespace {

// These are in metres per second.
constexpr double kFasterThanOrbit = 12'000;
constexpr double kFasterThanAircraft = 1000;
constexpr double kFasterThanRoads = 45;
constexpr double kSlowerThanWalking = 0.05;
/// Satellites and rockets are faster than aircraft, but they go farther than this many metres.
constexpr double kShortestSpaceFlight = 200'000;
/// The clicks that draw a route follow each other within this many seconds.
constexpr double kSecondsBetweenClicks = 60;

/// What a sample of a route's legs says about its speed.
struct SampledLegs {
  std::vector<double> speeds;
  std::vector<double> seconds;
  double metresOfRoute = 0; ///< This is an estimate for the whole route.
};

SampledLegs sampleLegsOf(const std::vector<RoutePoint> &points) {
  constexpr std::size_t kSamples = 2000;
  const std::size_t skipped = points.size() / kSamples;
  SampledLegs sample;
  std::size_t from = 0;
  for (std::size_t to = 1; to < points.size(); ++to) {
    // A leg runs from one time to the next, since a logger may write several fixes within a second.
    const double seconds = std::abs(points[to].seconds - points[from].seconds);
    if (seconds == 0)
      continue;
    const double metres = metresBetween(points[from].position, points[to].position);
    if (metres > 0) {
      sample.speeds.push_back(metres / seconds);
      sample.seconds.push_back(seconds);
      sample.metresOfRoute += metres * double(skipped + 1);
    }
    to += skipped;
    from = to;
  }
  return sample;
}

} // namespace

void fillTimes(std::span<RoutePoint> points, bool fillsEnds) {
  std::vector<std::size_t> timed;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::isfinite(points[i].seconds))
      timed.push_back(i);
  }
  if (timed.size() < 2 || timed.size() == points.size())
    return;
  // Each leg counts as at least a millimetre, so that the points of a standstill share out its time.
  std::vector<double> metres{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    metres.push_back(metres.back() +
                     std::fmax(1e-3, metresBetween(points[i - 1].position, points[i].position)));
  const auto fillFrom = [&](std::size_t earlier, std::size_t later, std::size_t point) {
    const double share = (metres[point] - metres[earlier]) / (metres[later] - metres[earlier]);
    points[point].seconds = mix(points[earlier].seconds, points[later].seconds, share);
  };
  for (std::size_t i = 1; i < timed.size(); ++i) {
    for (std::size_t point = timed[i - 1] + 1; point < timed[i]; ++point)
      fillFrom(timed[i - 1], timed[i], point);
  }
  // The speed on less than a quarter of the route says nothing about the rest.
  const bool knowsMeanSpeed = 4 * (metres[timed.back()] - metres[timed.front()]) >= metres.back();
  if (!fillsEnds || !knowsMeanSpeed)
    return;
  for (std::size_t point = 0; point < points.size(); ++point) {
    if (point < timed.front() || point > timed.back())
      fillFrom(timed.front(), timed.back(), point);
  }
}

std::optional<double> impossibleSpeedOf(const std::vector<RoutePoint> &points, bool isPlanned) {
  const SampledLegs sample = sampleLegsOf(points);
  if (sample.speeds.empty())
    return std::nullopt;
  const double median = medianOf(sample.speeds);
  const double mean = sample.metresOfRoute / std::abs(points.back().seconds - points.front().seconds);
  const bool mayBeInSpace =
      !isPlanned && median < kFasterThanOrbit && sample.metresOfRoute > kShortestSpaceFlight;
  const bool isTooFast = median > kFasterThanAircraft && !mayBeInSpace;
  const bool looksLikeClicks =
      std::min(median, mean) < kSlowerThanWalking ||
      (median > kFasterThanRoads && medianOf(sample.seconds) < kSecondsBetweenClicks);
  if (isTooFast || (isPlanned && looksLikeClicks))
    return mean < kSlowerThanWalking ? mean : median;
  return std::nullopt;
}

} // namespace tl
