#pragma once

#include "core/camera/route.h"
#include "core/geometry/point.h"
#include "core/run/control.h"

namespace tl {

/// Gives a point that is not finite where the map CRS cannot hold the position.
using Projection = std::function<Point(LonLat)>;

/// A route in map units and real seconds from its start.
struct Trace {
  std::vector<Point> points;
  std::vector<double> seconds;
  std::vector<double> metres;    ///< On the globe, from the start.
  std::vector<double> altitudes; ///< All known, or none.
  std::vector<double> scales;
  double unitsPerMetre = 1; ///< On average.

  /// Throws InvalidRoute and Cancelled.
  Trace(const Route &route, const Projection &project, const Control &control);

  double legLength(std::size_t leg) const { return (points[leg + 1] - points[leg]).length(); }
  /// The speed in map units at which half of the distance in a period is covered, so that stops and a single
  /// jump do not count. 0 if nothing moves.
  double typicalSpeed(double from, double to) const;
};

} // namespace tl
