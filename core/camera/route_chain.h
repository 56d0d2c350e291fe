#pragma once

#include "core/camera/route.h"

namespace tl {

/// One of the lines that a route is drawn as. It has at least two points.
struct RoutePart {
  std::vector<LonLat> points = {};
  double speed = 0;                   ///< It is in metres per second.
  double scale = 0;                   ///< This becomes `RoutePoint::scale`.
  std::vector<double> altitudes = {}; ///< There is one for each point, or none at all.
};

/// Two parts follow each other here, but do not meet.
struct RouteGap {
  LonLat from;
  LonLat to;
  double metres = 0;
};

struct ChainedRoute {
  Route route;
  std::vector<RouteGap> gaps; ///< The route bridges each of these in a straight line.
};

/// Joins lines into one route, and turns those that are drawn backwards. Unless `keepOrder` is set, parts
/// that do not follow each other as listed are put in order, and the route runs in the direction in which
/// most of its length is drawn. Throws InvalidRoute if the parts fork.
ChainedRoute chainParts(const std::vector<RoutePart> &parts, bool keepOrder);

} // namespace tl
