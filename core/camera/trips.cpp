#include "core/camera/trips.h"

#include "core/camera/globe.h"

namespace tl {

bool isInterleaved(const std::vector<RoutePoint> &points) {
  constexpr std::size_t kSamples = 2000;     // More judge surer, and slower.
  constexpr std::size_t kMostVehicles = 300; // More find larger fleets, and slower.
  const Globe globe(points);
  int samples = 0;
  int jumps = 0;
  for (std::size_t i = 2; i < points.size(); i += points.size() / kSamples / 2 * 2 + 1, ++samples) {
    double nearest = HUGE_VAL;
    for (std::size_t back = 2; back <= std::min(i, kMostVehicles); ++back)
      nearest = std::min(nearest, globe.metres(i - back, i));
    // Laps come near earlier fixes too, but not so quickly.
    const double leg = globe.metres(i - 1, i);
    jumps +=
        leg > std::max(200.0, 5 * nearest) && leg > 100 * std::abs(points[i].seconds - points[i - 1].seconds)
            ? 1
            : 0;
  }
  return samples >= 10 && 3 * jumps > samples;
}

double shareOfJumps(const std::vector<RoutePoint> &points, const std::vector<int> &groups) {
  const Globe globe(points);
  std::array<std::vector<double>, 2> legs; // Within the groups, and between them.
  for (std::size_t i = 1; i < points.size(); ++i)
    legs[groups[i] != groups[i - 1] ? 1 : 0].push_back(globe.metres(i - 1, i));
  if (legs[1].empty() || std::ssize(legs[1]) > 2 * std::ptrdiff_t(std::ranges::max(groups)) ||
      legs[0].size() < 2 * legs[1].size())
    return 0;
  const double jump = std::max(200.0, 4 * quantileOf(legs[0], 0.9));
  return double(std::ranges::count_if(legs[1], [&](double metres) { return metres > jump; })) /
         double(legs[1].size());
}

bool areSeparateTrips(const Route &route, const std::vector<int> &groups) {
  const std::vector<RoutePoint> &points = route.points;
  const std::size_t count = groups.empty() ? 0 : std::ranges::max(groups) + 1;
  if (count < 2 || 3 * count > points.size())
    return false;
  const Globe globe(points);
  std::vector<std::size_t> sizes(count);
  std::vector<std::size_t> last(count);
  double together = 0;
  double apart = 0;
  std::size_t switches = 0;
  bool goesBack = false;
  bool anyGoesBack = false;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (sizes[groups[i]]++ > 0) {
      apart += globe.metres(last[groups[i]], i);
      anyGoesBack = anyGoesBack || points[i].seconds < points[last[groups[i]]].seconds;
    }
    last[groups[i]] = i;
    if (i == 0)
      continue;
    together += globe.metres(i - 1, i);
    switches += groups[i] != groups[i - 1] ? 1 : 0;
    goesBack = goesBack || points[i].seconds < points[i - 1].seconds;
  }
  const std::size_t others = points.size() - std::ranges::max(sizes);
  if (others < std::max<std::size_t>(3, points.size() / 20))
    return false;
  // The trips either follow each other with overlapping times, or take turns.
  return (goesBack && !anyGoesBack && switches < count) || (switches >= 2 * count && 3 * apart < together);
}

} // namespace tl
