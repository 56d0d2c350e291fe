#include "core/camera/journey.h"

#include "core/geometry/geos.h"

#include <algorithm>

namespace tl {
namespace {

// The readings may be off by this much. Less would be truer, and take more keyframes.
constexpr double kLeastDistanceTolerance = 5;    ///< It is in metres.
constexpr double kDistanceToleranceShare = 1e-3; ///< It is a share of the whole distance.
constexpr double kSpeedTolerance = 0.4;          ///< It is in metres per second.
constexpr double kAltitudeTolerance = 1;         ///< It is in metres.

/// Simplifies the graph of one value over time, and adds the times of the waypoints that are left.
void addTimesThatMatter(const Journey &journey, double Traveller::*value, double tolerance,
                        std::vector<Time> &times) {
  if (!std::isfinite(journey.front().traveller.*value))
    return;
  // The graph is stretched until it is nearly level, so that the distance from it is the error in the value.
  constexpr double kStretchOfTime = 1e4;
  std::vector<Point> graph;
  graph.reserve(journey.size());
  for (const auto &[time, traveller] : journey)
    graph.push_back({double(time) * kStretchOfTime, traveller.*value});
  for (const int index : simplifiedIndices(graph, tolerance))
    times.push_back(journey[index].time);
}

} // namespace

Traveller travellerAt(const Journey &journey, Time time) {
  const auto next = std::ranges::upper_bound(journey, time, {}, &Waypoint::time);
  if (next == journey.begin())
    return journey.empty() ? Traveller() : next->traveller;
  const Waypoint &last = *(next - 1);
  if (next == journey.end() || last.time == time)
    return last.traveller;
  const Traveller &from = last.traveller;
  const Traveller &to = next->traveller;
  const double share = double(time - last.time) / double(next->time - last.time);
  return {.position = mix(from.position, to.position, share),
          .metres = mix(from.metres, to.metres, share),
          .speed = mix(from.speed, to.speed, share),
          .altitude = mix(from.altitude, to.altitude, share)};
}

std::vector<Time> timesThatMatterIn(const Journey &journey) {
  std::vector<Time> times;
  if (journey.size() < 2)
    return times;
  const double distanceTolerance =
      std::max(kLeastDistanceTolerance, kDistanceToleranceShare * journey.back().traveller.metres);
  addTimesThatMatter(journey, &Traveller::metres, distanceTolerance, times);
  addTimesThatMatter(journey, &Traveller::speed, kSpeedTolerance, times);
  addTimesThatMatter(journey, &Traveller::altitude, kAltitudeTolerance, times);
  return times;
}

} // namespace tl
