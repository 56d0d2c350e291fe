#pragma once

#include "processing/qgis/qgis_versions.h"

#include <qgsgeometry.h>

#include <unordered_map>

namespace tl {

/// Numbers the shapes of a layer's rows, so that rows with the same shape have the same number.
class DistinctShapes {
public:
  /// The shape must not be empty.
  int numberOf(const QgsGeometry &shape);

  int size() const { return int(mShapes.size()); }
  const QgsGeometry &operator[](int number) const { return mShapes[number]; }

  bool isArea(int number) const { return mShapes[number].type() == compat::kPolygonGeometry; }
  bool isPoint(int number) const { return mShapes[number].type() == compat::kPointGeometry; }
  /// Returns a box that meets the bounds of every shape which has something in common with this one.
  QgsRectangle reachOf(int number) const;
  /// Returns the area of a polygon, or the length of a line.
  double sizeOf(int number) const;
  /// Returns the area that two polygons have in common, or the length over which two lines run together.
  double commonSizeOf(int first, int second);

private:
  const QgsGeometry &valid(int number);

  std::vector<QgsGeometry> mShapes;
  /// These are the numbers of the shapes, by a hash of their bounds and their size.
  std::unordered_map<quint64, std::vector<int>> mByHash;
  std::unordered_map<int, QgsGeometry> mValid;
};

} // namespace tl
