#pragma once

#include "core/camera/route.h"

/// Tells the fixes of several vehicles in one table from those of one trip.
namespace tl {

/// Whether the fixes jump back and forth between several tracks.
bool isInterleaved(const std::vector<RoutePoint> &points);
/// Whether each group, numbered from 0, is a trip of its own, and the fixes make no sense as one.
bool areSeparateTrips(const Route &route, const std::vector<int> &groups);
/// Where the groups follow each other: the share of their changes at which the route jumps. Else 0.
double shareOfJumps(const std::vector<RoutePoint> &points, const std::vector<int> &groups);

} // namespace tl
