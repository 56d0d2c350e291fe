#pragma once

#include "core/geometry/geodesy.h"
#include "core/geometry/point.h"

#include <qgscoordinatetransform.h>
#include <qgsgeometry.h>

namespace tl {

/// A conformal CRS that suits these places: their UTM zone, a stereographic one around their middle, or
/// Mercator for a trip round the world.
QgsCoordinateReferenceSystem conformalCrsFor(const std::vector<LonLat> &places);

inline QgsCoordinateReferenceSystem wgs84() {
  return QgsCoordinateReferenceSystem(QStringLiteral("EPSG:4326"));
}

/// The shortest text from which the same CRS can be made again: its code, its PROJ string, or else its WKT.
QString crsText(const QgsCoordinateReferenceSystem &crs);
/// Its code or its PROJ string, which may leave out the datum.
QString shortCrsText(const QgsCoordinateReferenceSystem &crs);

/// Brings points into the map CRS, and knows which it cannot hold.
class MapProjection {
public:
  MapProjection(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &map,
                const QgsCoordinateTransformContext &context)
      : mTransform(from, map, context), mIsFromDegrees(from.isGeographic()) {}

  /// False between two CRSs that PROJ cannot relate, such as those of two planets.
  bool isValid() const { return mTransform.isValid(); }
  /// Not finite where the transform fails.
  Point toMap(Point source) const;
  /// Far outside their area, some projections put a point in a wrong place without failing.
  bool holds(Point source, Point mapped) const;
  /// Point by point, and null where the transform fails. For what is to be seen on the map, use `MapEdge`.
  QgsGeometry toMap(QgsGeometry geometry) const;

private:
  QgsCoordinateTransform mTransform;
  bool mIsFromDegrees;
};

} // namespace tl
