#pragma once

#include <vector>

namespace tl {

/// Degrees on WGS 84.
struct LonLat {
  double lon = 0;
  double lat = 0;
};

double metresBetween(LonLat a, LonLat b);
/// The point a share of the way along the shortest path.
LonLat alongGeodesic(LonLat a, LonLat b, double share);

/// The middle of some points on the globe, and the angle in degrees from there to the farthest.
struct Cap {
  LonLat centre;
  double radius = 0;
};
Cap capAround(const std::vector<LonLat> &points);

} // namespace tl
