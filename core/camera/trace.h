#pragma once

#include "core/camera/route.h"
#include "core/geometry/point.h"
#include "core/run/control.h"

namespace tl {

/// Projects a position into map units. The result is not finite if the map's CRS cannot hold the position.
using Projection = std::function<Point(LonLat)>;

/// A route that is projected onto the map. Each list has one item for each point.
struct Trace {
  std::vector<Point> points;     ///< They are in map units.
  std::vector<double> seconds;   ///< This is real time, from the start.
  std::vector<double> metres;    ///< This is the distance on the globe, from the start.
  std::vector<double> altitudes; ///< Either all of them are finite, or none is.
  std::vector<double> scales;    ///< Each is a `RoutePoint::scale`.
  double unitsPerMetre = 1;      ///< A metre is this many map units, on average along the route.

  /// Throws InvalidRoute and Cancelled.
  Trace(const Route &route, const Projection &project, const Control &control);

  /// Returns the map units from the point with this index to the next.
  double legLength(std::size_t leg) const { return (points[leg + 1] - points[leg]).length(); }
  /// Returns the speed between two times, in map units per second, or 0 if nothing moves. It is the median by
  /// distance, so that neither stops nor a single jump count.
  double typicalSpeed(double from, double to) const;
};

} // namespace tl
