#include "core/geometry/geodesy.h"

#include "core/geometry/point.h"

#include <geodesic.h>

#include <algorithm>
#include <array>

namespace tl {
namespace {

const geod_geodesic *wgs84() {
  static const geod_geodesic ellipsoid = [] {
    constexpr double kEquatorialRadiusMetres = 6378137;
    constexpr double kFlattening = 1 / 298.257223563;
    geod_geodesic made{};
    geod_init(&made, kEquatorialRadiusMetres, kFlattening);
    return made;
  }();
  return &ellipsoid;
}

/// Returns the vector of length 1 from the centre of a sphere to the position.
std::array<double, 3> directionOf(LonLat p) {
  const double flat = std::cos(radians(p.lat));
  return {flat * std::cos(radians(p.lon)), flat * std::sin(radians(p.lon)), std::sin(radians(p.lat))};
}

} // namespace

double metresBetween(LonLat a, LonLat b) {
  double metres = 0;
  geod_inverse(wgs84(), a.lat, a.lon, b.lat, b.lon, &metres, nullptr, nullptr);
  return metres;
}

LonLat alongGeodesic(LonLat a, LonLat b, double share) {
  geod_geodesicline line{};
  geod_inverseline(&line, wgs84(), a.lat, a.lon, b.lat, b.lon, 0);
  LonLat point;
  geod_position(&line, share * line.s13, &point.lat, &point.lon, nullptr);
  return point;
}

Cap capAround(const std::vector<LonLat> &points) {
  // The centre lies in the direction of the middle of the points' bounding box in space.
  std::array<double, 3> low{1, 1, 1};
  std::array<double, 3> high{-1, -1, -1};
  for (const LonLat point : points) {
    const auto direction = directionOf(point);
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], direction[axis]);
      high[axis] = std::max(high[axis], direction[axis]);
    }
  }
  const Point inPlaneOfEquator{low[0] + high[0], low[1] + high[1]};
  const double northward = low[2] + high[2];
  Cap cap{.centre = {.lon = degrees(std::atan2(inPlaneOfEquator.y, inPlaneOfEquator.x)),
                     .lat = degrees(std::atan2(northward, inPlaneOfEquator.length()))}};
  const auto centre = directionOf(cap.centre);
  for (const LonLat point : points) {
    const auto direction = directionOf(point);
    const double cosine = centre[0] * direction[0] + centre[1] * direction[1] + centre[2] * direction[2];
    cap.radius = std::max(cap.radius, degrees(std::acos(std::clamp(cosine, -1.0, 1.0))));
  }
  return cap;
}

} // namespace tl
