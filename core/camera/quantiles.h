#pragma once

#include <algorithm>
#include <vector>

namespace tl {

/// Returns the value below which a share of the values lies, or 0 if there are none.
inline double quantileOf(std::vector<double> values, double share) {
  if (values.empty())
    return 0;
  const auto at = values.begin() + std::ptrdiff_t(share * double(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

inline double medianOf(std::vector<double> values) {
  return quantileOf(std::move(values), 0.5);
}

/// A distance that was covered at one speed.
struct DistanceAtSpeed {
  double speed = 0;
  double distance = 0;
};

/// Returns the median of the speeds, weighted by distance: half of the whole distance is covered no faster.
/// Stops do not count in it, however long they are. Returns 0 if the list is empty.
inline double medianSpeedOf(std::vector<DistanceAtSpeed> parts) {
  double whole = 0;
  for (const DistanceAtSpeed &part : parts)
    whole += part.distance;
  std::ranges::sort(parts, {},
                    [](const DistanceAtSpeed &part) { return std::pair(part.speed, part.distance); });
  double covered = 0;
  for (const DistanceAtSpeed &part : parts) {
    covered += part.distance;
    if (covered >= whole / 2)
      return part.speed;
  }
  return 0;
}

} // namespace tl
