#pragma once

#include "core/camera/camera.h"

#include <qgsgeometry.h>

namespace tl {

/// The edges of an area, for asking how deep a point lies in it.
class Shore {
public:
  explicit Shore(const QgsGeometry &area);

  /// The distance to the nearest edge; negative outside.
  double depthOf(Point point) const;

private:
  std::vector<std::vector<Point>> mRings;
};

/// The polygon of an area that a cartographer would name in one view, as far as that shows it.
struct VisiblePart {
  int polygon = 0; ///< Its index among the area's, the largest first.
  QgsGeometry shape;
  Point deepest;
  double depth = 0;  ///< Of that.
  Point centre;      ///< Near the centroid, but well inside.
  double extent = 0; ///< The diagonal of its bounds.
};

/// The area's polygons, the largest first.
std::vector<QgsGeometry> polygonsOf(const QgsGeometry &area);

/// An area, ready to be looked at in many views.
class Land {
public:
  explicit Land(const QgsGeometry &area) : mPolygons(polygonsOf(area)) {}

  const std::vector<QgsGeometry> &polygons() const { return mPolygons; }
  const Shore &shoreOf(int polygon) { return mShores.try_emplace(polygon, mPolygons[polygon]).first->second; }
  /// `frame` is on the screen; with none, all of the area counts. The centroid is the centre if it has
  /// `centroidDepth` of the greatest depth. Null if no polygon is in view.
  std::shared_ptr<const VisiblePart> visiblePart(const View &view, std::optional<Box> frame,
                                                 double centroidDepth) const;

private:
  std::vector<QgsGeometry> mPolygons;
  std::map<int, Shore> mShores;
};

/// A box on the screen, at a point of the map.
QgsGeometry groundOf(const Box &box, Point at, const View &view);
/// Not finite for an empty geometry.
Point pointIn(const QgsGeometry &point);

} // namespace tl
