#pragma once

#include "core/camera/route.h"
#include "core/geometry/point.h"

/// Routes near the equator, under a projection whose map units are metres.
namespace tl::test {

constexpr Point kMetresPerDegreeAtEquator{111319.49079, 110574.27582};

inline Point toMetres(LonLat position) {
  return {position.lon * kMetresPerDegreeAtEquator.x, position.lat * kMetresPerDegreeAtEquator.y};
}

inline LonLat fromMetres(Point metres) {
  return {.lon = metres.x / kMetresPerDegreeAtEquator.x, .lat = metres.y / kMetresPerDegreeAtEquator.y};
}

/// Returns a route at one speed, in metres per second. Its points also have the times of that speed, which
/// count if the caller marks the route as recorded.
inline Route routeThrough(const std::vector<Point> &points, double speed) {
  Route route;
  double seconds = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i > 0)
      seconds += (points[i] - points[i - 1]).length() / speed;
    route.points.push_back({.position = fromMetres(points[i]), .speed = speed, .seconds = seconds});
  }
  return route;
}

} // namespace tl::test
