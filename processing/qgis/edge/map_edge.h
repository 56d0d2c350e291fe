#pragma once

#include "processing/qgis/map_crs.h"

#include <map>
#include <optional>

namespace tl {

/// Cuts lines and areas where the map ends: at a seam, such as Mercator's, or at a horizon. Projected point
/// by point, a country on a seam would be a band across the whole map. One thread at a time may use it.
class MapEdge {
public:
  MapEdge(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &map,
          const QgsCoordinateTransformContext &context);

  /// The pieces of a shape that the map shows, in the map's CRS. Null if it shows none.
  QgsGeometry toMap(const QgsGeometry &shape);
  /// The same pieces in the shape's own CRS; nothing if the shape needs no cut.
  std::optional<QgsGeometry> cut(const QgsGeometry &shape);
  /// Whether a shape within these bounds may need a cut.
  bool mayCut(const QgsRectangle &bounds);

private:
  bool isFarFromEdge(const QgsRectangle &bounds);
  std::optional<QgsGeometry> piecesInDegrees(const QgsGeometry &shape);
  /// Nothing if the part meets no gap.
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
  double mDegreeLength; ///< One degree of the equator, in the source's units.
  /// For each cell of the source's plane that was asked about, whether the map shows its surroundings evenly.
  std::map<std::pair<double, double>, bool> mEvenCells;
  std::optional<QgsGeometry> mGaps; ///< They are searched for at the first need, which a town never has.
};

} // namespace tl
