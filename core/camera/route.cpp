#include "core/camera/route.h"

#include "core/camera/sphere_points.h"
#include "core/run/limits.h"

namespace tl {

double roughLengthOf(const Route &route) {
  // Lengths on the ellipsoid are slow to compute, so only long legs get them. A route has few of those.
  constexpr double kLongLegMetres = 100;
  const SpherePoints sphere(route.points);
  double metres = 0;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    const double chord = sphere.metres(i - 1, i);
    metres += chord > kLongLegMetres ? metresBetween(route.points[i - 1].position, route.points[i].position)
                                     : chord;
  }
  return metres;
}

Route withGreatCircles(const Route &route) {
  constexpr double kLongLegMetres = 50'000;
  // Shorter steps would keep nearer to the great circle, with more points.
  constexpr double kStepMetres = 10'000;
  const Limit limit(Quantity::Keyframes);
  Route dense{.isRecorded = route.isRecorded};
  for (const RoutePoint &to : route.points) {
    const RoutePoint from = dense.points.empty() ? to : dense.points.back();
    const double metres = metresBetween(from.position, to.position);
    const int steps = metres > kLongLegMetres ? int(std::ceil(metres / kStepMetres)) : 1;
    for (int step = 1; step < steps; ++step) {
      const double share = double(step) / steps;
      dense.points.push_back({.position = alongGeodesic(from.position, to.position, share),
                              .speed = from.speed,
                              .seconds = mix(from.seconds, to.seconds, share),
                              .altitude = mix(from.altitude, to.altitude, share),
                              .scale = from.scale});
    }
    dense.points.push_back(to);
    limit.check(double(dense.points.size()));
  }
  return dense;
}

} // namespace tl
