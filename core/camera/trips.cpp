#include "core/camera/trips.h"

#include "core/camera/quantiles.h"
#include "core/camera/sphere_points.h"

namespace tl {
namespace {

/// A leg of no more metres than this does not lead from one vehicle to another.
constexpr double kLeastMetresBetweenVehicles = 200;

/// Returns whether the leg to a fix leaps to where another of the recent fixes was, as if to another vehicle.
bool leapsToEarlierTrack(std::size_t fix, const std::vector<RoutePoint> &points, const SpherePoints &sphere) {
  // Looking farther back would find larger fleets, and take longer.
  constexpr std::size_t kMostVehicles = 300;
  // Laps come near earlier fixes too, but at less than this many metres per second.
  constexpr double kFasterThanLaps = 100;
  double nearestEarlier = HUGE_VAL;
  for (std::size_t back = 2; back <= std::min(fix, kMostVehicles); ++back)
    nearestEarlier = std::min(nearestEarlier, sphere.metres(fix - back, fix));
  const double metres = sphere.metres(fix - 1, fix);
  const double seconds = std::abs(points[fix].seconds - points[fix - 1].seconds);
  return metres > std::max(kLeastMetresBetweenVehicles, 5 * nearestEarlier) &&
         metres > kFasterThanLaps * seconds;
}

/// Describes the legs of one way to connect a table's fixes.
struct ConnectedFixes {
  double metres = 0;
  bool timeRunsBack = false;

  void addLeg(std::size_t from, std::size_t to, const std::vector<RoutePoint> &points,
              const SpherePoints &sphere) {
    metres += sphere.metres(from, to);
    if (points[to].seconds < points[from].seconds)
      timeRunsBack = true;
  }
};

} // namespace

bool isInterleaved(const std::vector<RoutePoint> &points) {
  // More samples would judge surer, and slower. The stride is odd, so that two vehicles are sampled in turns.
  constexpr std::size_t kSamples = 2000;
  constexpr int kFewestSamples = 10;
  const std::size_t stride = points.size() / kSamples / 2 * 2 + 1;
  const SpherePoints sphere(points);
  int samples = 0;
  int leaps = 0;
  for (std::size_t fix = 2; fix < points.size(); fix += stride) {
    ++samples;
    if (leapsToEarlierTrack(fix, points, sphere))
      ++leaps;
  }
  return samples >= kFewestSamples && 3 * leaps > samples;
}

double shareOfJumps(const std::vector<RoutePoint> &points, const std::vector<int> &groups) {
  const SpherePoints sphere(points);
  std::vector<double> legsWithinGroups;
  std::vector<double> legsBetweenGroups;
  for (std::size_t i = 1; i < points.size(); ++i) {
    std::vector<double> &legs = groups[i] == groups[i - 1] ? legsWithinGroups : legsBetweenGroups;
    legs.push_back(sphere.metres(i - 1, i));
  }
  if (legsBetweenGroups.empty())
    return 0;
  const bool groupsTakeTurns = std::ssize(legsBetweenGroups) > 2 * std::ptrdiff_t(std::ranges::max(groups));
  const bool groupsAreTiny = legsWithinGroups.size() < 2 * legsBetweenGroups.size();
  if (groupsTakeTurns || groupsAreTiny)
    return 0;
  const double shortestJump = std::max(kLeastMetresBetweenVehicles, 4 * quantileOf(legsWithinGroups, 0.9));
  const auto jumps =
      std::ranges::count_if(legsBetweenGroups, [&](double metres) { return metres > shortestJump; });
  return double(jumps) / double(legsBetweenGroups.size());
}

bool areSeparateTrips(const Route &route, const std::vector<int> &groups) {
  const std::vector<RoutePoint> &points = route.points;
  const std::size_t groupCount = groups.empty() ? 0 : std::ranges::max(groups) + 1;
  if (groupCount < 2 || 3 * groupCount > points.size())
    return false;
  const SpherePoints sphere(points);
  std::vector<std::size_t> sizeOfGroup(groupCount);
  std::vector<std::size_t> lastFixOfGroup(groupCount);
  ConnectedFixes asOneTrip;
  ConnectedFixes asSeparateTrips;
  std::size_t changesOfGroup = 0;
  for (std::size_t fix = 0; fix < points.size(); ++fix) {
    const int group = groups[fix];
    if (sizeOfGroup[group] > 0)
      asSeparateTrips.addLeg(lastFixOfGroup[group], fix, points, sphere);
    ++sizeOfGroup[group];
    lastFixOfGroup[group] = fix;
    if (fix > 0) {
      asOneTrip.addLeg(fix - 1, fix, points, sphere);
      if (group != groups[fix - 1])
        ++changesOfGroup;
    }
  }
  // A few odd values in a column do not make a second trip.
  const std::size_t outsideLargestGroup = points.size() - std::ranges::max(sizeOfGroup);
  if (outsideLargestGroup < std::max<std::size_t>(3, points.size() / 20))
    return false;
  const bool followWithOverlappingTimes =
      changesOfGroup < groupCount && asOneTrip.timeRunsBack && !asSeparateTrips.timeRunsBack;
  const bool takeTurns = changesOfGroup >= 2 * groupCount && 3 * asSeparateTrips.metres < asOneTrip.metres;
  return followWithOverlappingTimes || takeTurns;
}

} // namespace tl
