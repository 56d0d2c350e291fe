#pragma once

#include "core/geometry/point.h"

#include <qgsgeometry.h>

namespace tl {

inline Point pointOf(const QgsPoint &point) {
  return {point.x(), point.y()};
}

/// Returns one anchor for each part of a shape, the largest part first. The anchor is the point itself, the
/// middle of a line, or the point of a polygon that lies farthest from its edges.
std::vector<Point> anchorsOf(const QgsGeometry &shape);

} // namespace tl
