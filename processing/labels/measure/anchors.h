#pragma once

#include "core/geometry/point.h"

#include <qgsgeometry.h>

namespace tl {

inline Point pointOf(const QgsPoint &point) {
  return {point.x(), point.y()};
}

/// Each point; or a line's middle or a polygon's pole of inaccessibility for each part, the largest first.
std::vector<Point> anchorsOf(const QgsGeometry &shape);

} // namespace tl
