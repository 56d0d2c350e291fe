#pragma once

#include "core/camera/camera.h"

#include <qgsgeometry.h>

namespace tl {

/// A shore holds the edges of an area, and tells how deep a point lies inside it.
class Shore {
public:
  explicit Shore(const QgsGeometry &area);

  /// Returns the distance to the nearest edge, which is negative outside the area.
  double depthOf(Point point) const;

private:
  std::vector<std::vector<Point>> mRings;
};

/// This is the polygon of an area that a cartographer would name in one view, cut to what that view shows.
struct VisiblePart {
  /// This is an index into the area's polygons, of which the largest comes first.
  int polygon = 0;
  QgsGeometry shape;
  Point deepest;
  /// The point `deepest` lies this far from the nearest edge.
  double depth = 0;
  /// The centre is near the centroid, but well inside the shape.
  Point centre;
  /// The extent is the diagonal of the shape's bounds.
  double extent = 0;
};

/// Returns the area's polygons, the largest first.
std::vector<QgsGeometry> polygonsOf(const QgsGeometry &area);

/// This is an area that is prepared for being looked at in many views.
class Land {
public:
  explicit Land(const QgsGeometry &area) : mPolygons(polygonsOf(area)) {}

  const std::vector<QgsGeometry> &polygons() const { return mPolygons; }
  const Shore &shoreOf(int polygon) { return mShores.try_emplace(polygon, mPolygons[polygon]).first->second; }
  bool contains(Point point);
  /// Returns the part of the area that a view shows, or null if no polygon is in view. `frame` is on the
  /// screen, and without it all of the area counts. The centroid becomes the centre if its depth is at least
  /// the share `centroidDepth` of the greatest depth.
  std::shared_ptr<const VisiblePart> visiblePart(const View &view, std::optional<Box> frame,
                                                 double centroidDepth) const;

private:
  std::vector<QgsGeometry> mPolygons;
  std::map<int, Shore> mShores;
};

/// Returns the polygon on the map that a box on the screen covers, when the box's origin is at the map point
/// `at`.
QgsGeometry groundOf(const Box &box, Point at, const View &view);
/// Returns the first vertex of a geometry. The result is not finite if the geometry is empty.
Point pointIn(const QgsGeometry &point);

} // namespace tl
