#pragma once

#include "core/geometry/point.h"

#include <vector>

/// These functions smooth a series, which has one value for each of some evenly spaced samples.
namespace tl {

/// Returns the mean under a triangular window that reaches at most `radius` samples to either side. The first
/// and the last value are taken to go on beyond the ends.
std::vector<double> movingAverageOf(std::vector<double> values, int radius);
/// Returns for each sample the greatest value within `radius` samples of it.
std::vector<double> movingMaximumOf(std::vector<double> values, int radius);

/// Returns a smooth series that is nowhere below the values, and never overshoots them. It changes by at most
/// `slope` from one sample to the next, and that change itself by at most `2 * slope / radius`.
std::vector<double> smoothCeilingOf(std::vector<double> values, double slope, int radius);

/// Says what one sample asks of a path.
struct PathSample {
  Point target;
  /// This positive weight is on the squared distance from the target.
  double pull = 1;
  /// This weight is on the squared second difference of the path.
  double stiffness = 0;
};

/// Returns the path for which the weighted sum is least, which is known as the Whittaker smoother.
std::vector<Point> smoothPathAlong(const std::vector<PathSample> &samples);

} // namespace tl
