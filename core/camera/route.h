#pragma once

#include "core/geometry/geodesy.h"

#include <stdexcept>

#include <cmath>

namespace tl {

struct RoutePoint {
  LonLat position;
  double speed = 0;          ///< Metres a second, on the way to the next point.
  double seconds = 0;        ///< The recorded time, from any origin.
  double altitude = NAN;     ///< Metres, where known.
  double scale = 0;          ///< The denominator that the way to the next point wants; 0 for none.
  bool followsBreak = false; ///< The recording was ended before it, and begun anew.
};

struct Route {
  std::vector<RoutePoint> points;
  bool isRecorded = false; ///< The points have times, which never fall, in place of speeds.
};

struct InvalidRoute : std::invalid_argument {
  enum class Fault { NoLength, NoDuration, Forks, OutsideProjection, CrossesSeam };
  explicit InvalidRoute(Fault found, LonLat at = {})
      : std::invalid_argument("invalid route"), fault(found), where(at) {}
  Fault fault;
  LonLat where;
};

/// Metres, to within half a percent.
double roughLengthOf(const Route &route);

/// The same route with points along the great circle of each leg of more than 50 km.
Route withGreatCircles(const Route &route);

} // namespace tl
