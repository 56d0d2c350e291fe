#pragma once

#include "processing/qgis/map_crs.h"

#include <qgsreferencedgeometry.h>

#include <map>
#include <optional>

namespace tl {

/// Cuts lines and areas where the map ends: at a seam, such as Mercator's, or at a horizon. Projected point
/// by point, a country on a seam would be a band across the whole map. One thread at a time may use it.
class MapEdge {
public:
  /// The shapes are given in the CRS `from`, and are cut where the CRS `map` ends.
  MapEdge(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &map,
          const QgsCoordinateTransformContext &context);

  /// Returns the pieces of a shape that the map shows, in the map's CRS. The result is null if it shows none.
  QgsGeometry toMap(const QgsGeometry &shape);
  /// Returns the pieces that the map shows in the shape's own CRS, or nothing if the shape needs no cut.
  std::optional<QgsGeometry> cut(const QgsGeometry &shape);
  /// Returns whether a shape within these bounds may need a cut.
  bool mayCut(const QgsRectangle &bounds);

private:
  bool isFarFromEdge(const QgsRectangle &bounds);
  std::optional<QgsGeometry> piecesInDegrees(const QgsGeometry &shape);
  /// Returns what is left of a part in degrees without the map's gaps, or nothing if it meets no gap.
  std::optional<QgsGeometry> withoutGaps(const QgsGeometry &part);
  const QgsGeometry &gaps();

  QgsCoordinateReferenceSystem mMap;
  QgsCoordinateTransformContext mContext;
  MapProjection mToMap;
  MapProjection mToDegrees;
  MapProjection mDegreesToMap;
  MapProjection mDegreesToSource;
  bool mIsFromDegrees;
  bool mHasEdge;
  /// One degree of the equator is this long in the units of the shapes' CRS.
  double mDegreeLength;
  /// This says for each cell of the shapes' plane that was asked about whether the map shows its surroundings
  /// evenly.
  std::map<std::pair<double, double>, bool> mEvenCells;
  /// The map's gaps are searched for when they are first needed, which they never are in the film of a town.
  std::optional<QgsGeometry> mGaps;
};

/// Returns whether a view of the map may hold a place where a layer's own CRS ends, such as the date line or
/// a pole.
bool seesEdgeOfLayerCrs(const QgsReferencedRectangle &view, const QgsCoordinateReferenceSystem &layerCrs,
                        const QgsCoordinateTransformContext &context);

} // namespace tl
