#pragma once

#include "core/camera/route.h"

namespace tl {

/// A line of a route, of at least two points.
struct RoutePart {
  std::vector<LonLat> points;
  double speed = 0; ///< Metres a second.
  double scale = 0;
  std::vector<double> altitudes = {}; ///< One for each point, or none.
};

struct RouteGap {
  LonLat from;
  LonLat to;
  double metres = 0;
};

struct ChainedRoute {
  Route route;
  std::vector<RouteGap> gaps; ///< Bridged in a straight line.
};

/// Joins lines into one route, turning those that are drawn backwards. Unless `keepOrder` is set, parts that
/// do not follow each other as listed are put in order, and the route runs the way most of its length is
/// drawn. Throws InvalidRoute if they form no single path.
ChainedRoute chainParts(const std::vector<RoutePart> &parts, bool keepOrder);

} // namespace tl
