#pragma once

#include "core/camera/route.h"

#include <QString>

namespace tl {

/// Holds what one pass over a GPX or KML file finds.
struct GpxOutline {
  QString flaw;       ///< This says what is wrong with the XML. It is empty if that is well-formed.
  bool isCut = false; ///< The file ends in the middle of its XML.
  int waypoints = 0;
  int trackPoints = 0;
  int shapingPoints = 0;
  Route route;      ///< It has the points of all GPX routes.
  Route trackStart; ///< It has the first points of the tracks.
  /// This is the index of the track that has a flight's true heights, if another has the same fixes with a
  /// barometer's. Otherwise it is -1.
  int flightTrack = -1;

  static GpxOutline of(const QByteArray &xml);
  /// Returns whether the tracks are only the few fixes that a receiver noted while it was switched on.
  bool hasStubTrack() const;
};

/// Garmin keeps the way between two route points in their extensions. This makes route points of those.
QByteArray withShapingPoints(const QByteArray &gpx);

} // namespace tl
