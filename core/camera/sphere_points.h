#pragma once

#include "core/camera/route.h"
#include "core/geometry/point.h"

#include <array>
#include <span>

namespace tl {

/// A route's points in space, on a sphere as large as the Earth. The distances between them are rough, but
/// much quicker than those on the ellipsoid.
class SpherePoints {
public:
  explicit SpherePoints(const std::vector<RoutePoint> &points) {
    constexpr double kRadiusMetres = 6'371'000;
    mPositions.reserve(points.size());
    for (const RoutePoint &point : points) {
      const double lon = radians(point.position.lon);
      const double lat = radians(point.position.lat);
      const double fromAxis = kRadiusMetres * std::cos(lat);
      mPositions.push_back(
          {fromAxis * std::cos(lon), fromAxis * std::sin(lon), kRadiusMetres * std::sin(lat)});
    }
  }

  /// Returns the length of the straight chord between the points with these indices.
  double metres(std::size_t a, std::size_t b) const {
    double sumOfSquares = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double difference = mPositions[a][axis] - mPositions[b][axis];
      sumOfSquares += difference * difference;
    }
    return std::sqrt(sumOfSquares);
  }

  /// Returns the lengths of the legs from each of these points to the next.
  std::vector<double> legsAlong(std::span<const std::size_t> indices) const {
    std::vector<double> legs;
    for (std::size_t i = 1; i < indices.size(); ++i)
      legs.push_back(metres(indices[i - 1], indices[i]));
    return legs;
  }

private:
  std::vector<std::array<double, 3>> mPositions;
};

} // namespace tl
