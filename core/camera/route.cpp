#include "core/camera/route.h"

#include "core/camera/globe.h"
#include "core/run/limits.h"

namespace tl {

double roughLengthOf(const Route &route) {
  const Globe globe(route.points);
  double metres = 0;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    // The ellipsoid is slow, and matters only where legs are few.
    metres += globe.metres(i - 1, i) > 100
                  ? metresBetween(route.points[i - 1].position, route.points[i].position)
                  : globe.metres(i - 1, i);
  }
  return metres;
}

Route withGreatCircles(const Route &route) {
  constexpr double kLongLeg = 50'000;
  constexpr double kStep = 10'000; // Metres: shorter keeps nearer the great circle, with more points.
  const Limit limit(Quantity::Keyframes);
  Route dense{{}, route.isRecorded};
  for (const RoutePoint &point : route.points) {
    const RoutePoint from = dense.points.empty() ? point : dense.points.back();
    const double metres = metresBetween(from.position, point.position);
    const int steps = metres > kLongLeg ? int(std::ceil(metres / kStep)) : 1;
    for (int step = 1; step < steps; ++step) {
      const double share = double(step) / steps;
      dense.points.push_back({alongGeodesic(from.position, point.position, share), from.speed,
                              mix(from.seconds, point.seconds, share),
                              mix(from.altitude, point.altitude, share), from.scale});
    }
    dense.points.push_back(point);
    limit.check(double(dense.points.size()));
  }
  return dense;
}

} // namespace tl
