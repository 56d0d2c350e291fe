#pragma once

#include "core/geometry/geodesy.h"

#include <cmath>
#include <stdexcept>

namespace tl {

struct RoutePoint {
  LonLat position;
  double speed = 0;      ///< The leg to the next point is travelled at this many metres per second.
  double seconds = 0;    ///< This is the recorded time, which may count from any origin.
  double altitude = NAN; ///< It is in metres, and not finite if it is unknown.
  /// The leg to the next point is shown at the map scale with this denominator. With 0, the camera chooses.
  double scale = 0;
  bool followsBreak = false; ///< The recording was ended before this point, and begun anew.
};

struct Route {
  std::vector<RoutePoint> points = {};
  /// The points of a recorded route have times, which never fall. Those of any other have speeds.
  bool isRecorded = false;
};

struct InvalidRoute : std::invalid_argument {
  enum class Fault { NoLength, NoDuration, Forks, OutsideProjection, CrossesSeam };
  explicit InvalidRoute(Fault found, LonLat at = {})
      : std::invalid_argument("invalid route"), fault(found), where(at) {}
  Fault fault;
  LonLat where;
};

/// Returns the route's length in metres, to within half a percent.
double roughLengthOf(const Route &route);

/// Returns the same route with further points along the great circle of each leg of more than 50 km.
Route withGreatCircles(const Route &route);

} // namespace tl
