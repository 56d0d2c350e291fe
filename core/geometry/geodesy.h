#pragma once

#include <vector>

namespace tl {

/// A position on the globe, in degrees on the WGS 84 ellipsoid.
struct LonLat {
  double lon = 0;
  double lat = 0;
};

/// Returns the length of the geodesic, which is the shortest line between the two on the ellipsoid.
double metresBetween(LonLat a, LonLat b);
/// Returns the point that lies at a share of the geodesic from `a` to `b`.
LonLat alongGeodesic(LonLat a, LonLat b, double share);

/// A spherical cap is the part of the globe that lies within an angle of a centre.
struct Cap {
  LonLat centre;
  double radius = 0; ///< The angle is in degrees.
};
/// Returns a cap that contains all the points. It is small, but need not be the smallest.
Cap capAround(const std::vector<LonLat> &points);

} // namespace tl
