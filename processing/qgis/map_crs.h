#pragma once

#include "core/geometry/geodesy.h"
#include "core/geometry/point.h"

#include <qgscoordinatetransform.h>
#include <qgsgeometry.h>

namespace tl {

/// Returns a conformal CRS that suits these places: their UTM zone, a stereographic one around their middle,
/// or Mercator for a trip round the world.
QgsCoordinateReferenceSystem conformalCrsFor(const std::vector<LonLat> &places);

inline QgsCoordinateReferenceSystem wgs84() {
  return QgsCoordinateReferenceSystem(QStringLiteral("EPSG:4326"));
}

/// Returns the shortest text from which the same CRS can be made again: its code, its PROJ string, or else
/// its WKT.
QString crsText(const QgsCoordinateReferenceSystem &crs);
/// Returns the code of a CRS, or else its PROJ string, which may leave out the datum.
QString shortCrsText(const QgsCoordinateReferenceSystem &crs);

/// Brings points into the map CRS, and knows which it cannot hold.
class MapProjection {
public:
  MapProjection(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &map,
                const QgsCoordinateTransformContext &context)
      : mTransform(from, map, context), mIsFromDegrees(from.isGeographic()) {}

  /// Returns false if PROJ cannot relate the two CRSs, as with those of two planets.
  bool isValid() const { return mTransform.isValid(); }
  /// The result is not finite where the transform fails.
  Point toMap(Point source) const;
  /// Returns whether `mapped` leads back to `source`. Far outside their area, some projections put a point in
  /// a wrong place without failing.
  bool holds(Point source, Point mapped) const;
  /// Projects a shape point by point, and returns null if the transform fails. For a shape that is to be seen
  /// on the map, use `MapEdge`.
  QgsGeometry toMap(QgsGeometry geometry) const;

private:
  QgsCoordinateTransform mTransform;
  bool mIsFromDegrees;
};

} // namespace tl
