#include "processing/qgis/edge/unrolled_shape.h"

#include "processing/qgis/qgis_versions.h"

namespace tl {
namespace {

/// A leg of more degrees than this, and of no more than 360.01, goes all round the globe.
constexpr double kWholeTurn = 359.99;
/// A closed ring of this many points is a box.
constexpr int kPointsOfBox = 5;

/// Moves points by whole turns so that each leg goes the short way. Returns whether any point was moved.
bool unroll(QgsPolylineXY &points) {
  bool hasMoved = false;
  double shift = 0;
  for (int i = 1; i < points.size(); ++i) {
    const double leg = points[i].x() + shift - points[i - 1].x();
    if (std::abs(leg) > 180 && (std::abs(leg) < kWholeTurn || std::abs(leg) > 360.01))
      shift -= 360 * std::round(leg / 360);
    points[i].setX(points[i].x() + shift);
    hasMoved = hasMoved || shift != 0;
  }
  return hasMoved;
}

QgsGeometry areaInside(QgsPolylineXY ring) {
  const QgsPointXY first = ring.front();
  const QgsPointXY last = ring.back();
  // A ring that ends a whole turn from its start goes round a pole.
  if (std::abs(last.x() - first.x()) > 180) {
    const double pole = QgsGeometry::fromPolylineXY(ring).centroid().asPoint().y() < 0 ? -90 : 90;
    ring << QgsPointXY(last.x(), pole) << QgsPointXY(first.x(), pole) << first;
  }
  return QgsGeometry::fromPolygonXY({ring}).makeValid();
}

} // namespace

QgsGeometry movedByTurns(QgsGeometry shape, int turns) {
  if (turns != 0)
    shape.translate(360.0 * turns, 0);
  return shape;
}

QgsGeometry unrolled(const QgsGeometry &part, bool boxesGoShortWay) {
  if (part.boundingBox().width() <= 180)
    return part;
  if (part.type() == compat::kLineGeometry) {
    QgsPolylineXY line = part.asPolyline();
    return unroll(line) ? QgsGeometry::fromPolylineXY(line) : part;
  }
  QgsPolygonXY rings = part.asPolygon();
  bool hasMoved = false;
  for (QgsPolylineXY &ring : rings) {
    if (ring.size() > kPointsOfBox || boxesGoShortWay)
      hasMoved = unroll(ring) || hasMoved;
  }
  if (!hasMoved)
    return part;
  QgsGeometry area = areaInside(rings.front());
  for (const QgsPolylineXY &hole : rings.mid(1)) {
    // A hole may have been unrolled to the other side of the date line than its shell.
    for (const int turns : {-1, 0, 1})
      area = area.difference(movedByTurns(areaInside(hole), turns));
  }
  return area;
}

} // namespace tl
