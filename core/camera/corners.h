#pragma once

#include "core/geometry/point.h"

#include <vector>

namespace tl {

/// A vertex of a cleaned line, which stands for the original points `first` to `last`.
struct Corner {
  Point position;
  int first = 0;
  int last = 0;
};

/// The signed angle in degrees, clockwise, by which a line from `a` turns at `b` to reach `c`.
inline double turnAt(Point a, Point b, Point c) {
  return -degrees(std::atan2(cross(b - a, c - b), dot(b - a, c - b)));
}

/// The share of a line's legs that are shorter than `shortLeg` and turn one way only to turn back.
double shareOfTangles(const std::vector<Point> &line, double shortLeg);

/// The corners that a camera should follow: the line within `tolerance`, with its tangles pulled to a point.
/// The ends stay, and no two corners in a row coincide.
std::vector<Corner> findCorners(const std::vector<Point> &line, double tolerance, double shortLeg);

} // namespace tl
