#pragma once

#include "processing/input/route/route_features.h"
#include "processing/run/run.h"

/// These functions put a route together by its shape, and not by its times. `layer` names the route in
/// messages.
namespace tl {

/// If all lines run between the same two ends, this keeps only the first.
void keepOneOfAlternatives(RouteFeatures &lines, const QString &layer, const Run &run);
/// Joins lines into one route, without their stray vertices. Unless `keepsOrder` is set, they may be put in
/// another order.
Route chained(const RouteFeatures &lines, bool keepsOrder, const QString &layer, const Run &run);
/// Returns the segments of a track's points as lines, if these join far better in another order than their
/// own. Otherwise it returns none.
RouteFeatures segmentsOutOfOrder(const RouteFeatures &points);

} // namespace tl
