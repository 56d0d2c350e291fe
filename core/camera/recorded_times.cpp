#include "core/camera/recorded_times.h"

#include "core/camera/globe.h"

namespace tl {

void fillTimes(std::span<RoutePoint> points, bool fillsEnds) {
  std::vector<std::size_t> timed;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::isfinite(points[i].seconds))
      timed.push_back(i);
  }
  if (timed.size() < 2 || timed.size() == points.size())
    return;
  // A millimetre for each point shares out the time of a standstill.
  std::vector<double> way{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    way.push_back(way.back() + std::fmax(1e-3, metresBetween(points[i - 1].position, points[i].position)));
  const auto fill = [&](std::size_t first, std::size_t last, std::size_t from, std::size_t to) {
    for (std::size_t i = first; i < last; ++i)
      points[i].seconds =
          mix(points[from].seconds, points[to].seconds, (way[i] - way[from]) / (way[to] - way[from]));
  };
  for (std::size_t i = 1; i < timed.size(); ++i)
    fill(timed[i - 1] + 1, timed[i], timed[i - 1], timed[i]);
  // The speed on a small part of the way says nothing of the rest.
  if (fillsEnds && 4 * (way[timed.back()] - way[timed.front()]) >= way.back()) {
    fill(0, timed.front(), timed.front(), timed.back());
    fill(timed.back() + 1, points.size(), timed.front(), timed.back());
  }
}

std::optional<double> impossibleSpeedOf(const std::vector<RoutePoint> &points, bool isPlanned) {
  constexpr double kFasterThanAircraft = 1000;
  constexpr double kFasterThanOrbit = 12'000;
  constexpr double kFasterThanRoads = 45;
  constexpr double kSlowerThanWalking = 0.05;
  constexpr std::size_t kSamples = 2000;
  std::vector<double> speeds;
  std::vector<double> intervals;
  double metres = 0;
  const std::size_t skipped = points.size() / kSamples;
  // From one time to the next, as a logger may write several fixes within a second.
  for (std::size_t from = 0, to = 1; to < points.size(); ++to) {
    const double seconds = std::abs(points[to].seconds - points[from].seconds);
    if (seconds == 0)
      continue;
    if (const double leg = metresBetween(points[from].position, points[to].position); leg > 0) {
      speeds.push_back(leg / seconds);
      intervals.push_back(seconds);
      metres += leg * double(skipped + 1);
    }
    from = to += skipped;
  }
  if (speeds.empty())
    return std::nullopt;
  const double usual = quantileOf(speeds, 0.5);
  const double mean = metres / std::abs(points.back().seconds - points.front().seconds);
  // Satellites and rockets are faster, but go far.
  const bool mayBeInSpace = !isPlanned && usual < kFasterThanOrbit && metres > 200'000;
  const bool isImpossible = (usual > kFasterThanAircraft && !mayBeInSpace) ||
                            (isPlanned && (std::min(usual, mean) < kSlowerThanWalking ||
                                           (usual > kFasterThanRoads && quantileOf(intervals, 0.5) < 60)));
  return isImpossible ? std::optional(mean < kSlowerThanWalking ? mean : usual) : std::nullopt;
}

} // namespace tl
