#pragma once

#include <qgsgeometry.h>

namespace tl {

/// Returns a line or a polygon in degrees with longitudes that go on past 180° where it crosses the date
/// line. Then its figure in the plane is the true one, and can be cut. A ring round a pole is closed over
/// that pole.
///
/// A leg that spans over 180° means the short way, but for two kinds. One that spans the whole globe is the
/// side of a world map. And the corners of a box may mean either way, which `boxesGoShortWay` decides.
QgsGeometry unrolled(const QgsGeometry &part, bool boxesGoShortWay);

/// Returns the shape, moved east by whole turns round the globe.
QgsGeometry movedByTurns(QgsGeometry shape, int turns);

} // namespace tl
