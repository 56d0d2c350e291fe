#include "core/camera/journey.h"

#include "core/geometry/geos.h"

#include <algorithm>

namespace tl {

Traveller travellerAt(const Journey &journey, Time time) {
  const auto next = std::ranges::upper_bound(journey, time, {}, &Waypoint::time);
  if (next == journey.begin())
    return journey.empty() ? Traveller() : next->traveller;
  const auto &[since, from] = *(next - 1);
  if (next == journey.end() || since == time)
    return from;
  const Traveller &to = next->traveller;
  const double share = double(time - since) / double(next->time - since);
  return {mix(from.position, to.position, share), mix(from.metres, to.metres, share),
          mix(from.speed, to.speed, share), mix(from.altitude, to.altitude, share)};
}

std::vector<Time> timesThatMatterIn(const Journey &journey) {
  std::vector<Time> times;
  // Smaller tolerances read truer, with more keyframes.
  for (const auto &[value, tolerance] :
       {std::pair(&Traveller::metres, std::max(5.0, 1e-3 * journey.back().traveller.metres)),
        std::pair(&Traveller::speed, 0.4), std::pair(&Traveller::altitude, 1.0)}) {
    if (journey.size() < 2 || !std::isfinite(journey.front().traveller.*value))
      continue;
    // With time stretched so far, only the distance in the value counts.
    constexpr double kStretch = 1e4;
    std::vector<Point> graph;
    graph.reserve(journey.size());
    for (const auto &[time, traveller] : journey)
      graph.push_back({double(time) * kStretch, traveller.*value});
    for (const int index : simplifiedIndices(graph, tolerance))
      times.push_back(journey[index].time);
  }
  return times;
}

} // namespace tl
