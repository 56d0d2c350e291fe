#pragma once

#include "core/camera/route.h"

/// These functions tell a table with the fixes of several vehicles from one with a single trip. `groups` has
/// a number for each fix, counted from 0, which stands for its value in a column that may name the vehicle.
namespace tl {

/// Returns whether the fixes jump back and forth between several tracks.
bool isInterleaved(const std::vector<RoutePoint> &points);
/// Returns whether each group is a trip of its own, and the fixes make no sense as one trip.
bool areSeparateTrips(const Route &route, const std::vector<int> &groups);
/// If the groups follow each other, this returns the share of their changes at which the route jumps. If they
/// take turns, it returns 0.
double shareOfJumps(const std::vector<RoutePoint> &points, const std::vector<int> &groups);

} // namespace tl
