#include "core/camera/route.h"

#include "core/geometry/point.h"
#include "core/run/limits.h"

namespace tl {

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
