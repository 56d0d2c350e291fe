#pragma once

#include "core/geometry/point.h"

#include <vector>

/// These functions clean a line for a camera to follow. A *zigzag* is a short leg at whose ends the line
/// turns one way and then back, so that a camera would swing for nothing. All lengths are in map units.
namespace tl {

/// A vertex of a cleaned line. It stands for the points of the original line with the indices from
/// `firstPoint` to `lastPoint`.
struct Corner {
  Point position;
  int firstPoint = 0;
  int lastPoint = 0;
};

/// Returns the angle by which a line from `a` turns at `b` to reach `c`, in degrees clockwise.
inline double turnAt(Point a, Point b, Point c) {
  return -degrees(std::atan2(cross(b - a, c - b), dot(b - a, c - b)));
}

/// Returns the share of a line's legs that are zigzags shorter than `shortLeg`.
double shareOfZigzags(const std::vector<Point> &line, double shortLeg);

/// Simplifies the line within `tolerance`, and pulls each zigzag that is shorter than `shortLeg` together to
/// one corner. The ends stay where they are, and no two corners in a row coincide.
std::vector<Corner> findCorners(const std::vector<Point> &line, double tolerance, double shortLeg);

} // namespace tl
