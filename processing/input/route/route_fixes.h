#pragma once

#include "processing/input/route/recording.h"
#include "processing/input/route/route_features.h"

/// These functions collect the fixes of a route's features, each with its time as it is written. `empty` is a
/// recording without fixes, which gives the result its other members.
namespace tl {

Recording recordingOfPoints(const RouteFeatures &points, Recording empty);
/// The times come from the tracks in the file at `path` that the lines were made from, or else from the
/// lines' fields or M values.
Recording recordingOfLines(const RouteFeatures &lines, const QString &path, Recording empty);

} // namespace tl
