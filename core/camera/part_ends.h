#pragma once

#include "core/camera/route_chain.h"
#include "core/geometry/point.h"

namespace tl {

/// Ends of parts that are no more than this many metres apart count as one point.
constexpr double kSnapMetres = 0.5;
constexpr double kMetresPerDegreeOfLatitude = 111'320;

/// The first or the last point of one of a route's parts.
struct PartEnd {
  int part = 0;
  bool isLast = false;

  /// The ends of all parts are numbered through, with each part's first point before its last.
  static PartEnd withNumber(int number) { return {.part = number / 2, .isLast = number % 2 == 1}; }
  int number() const { return 2 * part + (isLast ? 1 : 0); }
  PartEnd opposite() const { return {.part = part, .isLast = !isLast}; }
  bool operator==(const PartEnd &) const = default;
};

/// A walk through some parts lists the end by which it enters each. A part that is entered by its last point
/// is travelled against the direction in which it is drawn.
using PartWalk = std::vector<PartEnd>;

inline LonLat positionOf(PartEnd end, const std::vector<RoutePart> &parts) {
  const std::vector<LonLat> &points = parts[end.part].points;
  return end.isLast ? points.back() : points.front();
}

/// Returns the metres between two ends, or 0 if they count as one point.
inline double gapBetween(PartEnd from, PartEnd to, const std::vector<RoutePart> &parts) {
  const double metres = metresBetween(positionOf(from, parts), positionOf(to, parts));
  return metres > kSnapMetres ? metres : 0;
}

/// Returns how many metres east and north one point lies from another. It is good only for near points.
inline Point metresEastAndNorth(LonLat from, LonLat to) {
  const double degreesEast = std::remainder(to.lon - from.lon, 360) * std::cos(radians(from.lat));
  return Point{degreesEast, to.lat - from.lat} * kMetresPerDegreeOfLatitude;
}

} // namespace tl
