#pragma once

#include "core/camera/route.h"
#include "core/geometry/point.h"

#include <array>

namespace tl {

/// A route's points on a sphere, for many rough distances.
class Globe {
public:
  explicit Globe(const std::vector<RoutePoint> &points) {
    constexpr double kRadius = 6'371'000;
    mPlaces.reserve(points.size());
    for (const RoutePoint &point : points) {
      const double flat = kRadius * std::cos(radians(point.position.lat));
      mPlaces.push_back({flat * std::cos(radians(point.position.lon)),
                         flat * std::sin(radians(point.position.lon)),
                         kRadius * std::sin(radians(point.position.lat))});
    }
  }

  /// In a straight line.
  double metres(std::size_t a, std::size_t b) const {
    double squares = 0;
    for (std::size_t axis = 0; axis < 3; ++axis)
      squares += (mPlaces[a][axis] - mPlaces[b][axis]) * (mPlaces[a][axis] - mPlaces[b][axis]);
    return std::sqrt(squares);
  }

private:
  std::vector<std::array<double, 3>> mPlaces;
};

/// The value below which a share of them lies; 0 for none.
inline double quantileOf(std::vector<double> values, double share) {
  if (values.empty())
    return 0;
  const auto at = values.begin() + std::ptrdiff_t(share * double(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

} // namespace tl
