#pragma once

#include "processing/input/route/route_features.h"
#include "processing/run/run.h"

/// Routes that are put together by their shape, and not by their times. `layer` names the route in messages.
namespace tl {

/// Of several lines between the same ends, only the first stays.
void keepOneOfAlternatives(RouteFeatures &lines, const QString &layer, const Run &run);
Route chained(const RouteFeatures &lines, bool keepsOrder, const QString &layer, const Run &run);
/// The segments of a track's points as lines, if these join far better in another order than their own; else
/// none.
RouteFeatures segmentsOutOfOrder(const RouteFeatures &points);

} // namespace tl
