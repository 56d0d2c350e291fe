#pragma once

#include "core/camera/route.h"

#include <QString>

namespace tl {

/// What one pass over a GPX or KML file finds.
struct GpxOutline {
  QString flaw; ///< Empty if it is well-formed XML.
  bool isCut = false;
  int waypoints = 0;
  int trackPoints = 0;
  int shapingPoints = 0;
  Route route;      ///< The points of all routes.
  Route trackStart; ///< The first points of the tracks.
  /// The track that has a flight's true heights, if another has the same fixes with a barometer's.
  int flightTrack = -1;

  static GpxOutline of(const QByteArray &xml);
  /// Whether the tracks are only what a receiver noted while it was switched on.
  bool hasStubTrack() const;
};

/// Garmin keeps the way between two route points in their extensions. This makes route points of those.
QByteArray withShapingPoints(const QByteArray &gpx);

} // namespace tl
