#pragma once

#include "processing/input/route/recording.h"
#include "processing/input/route/route_features.h"

/// The fixes of a route's features, each with its time as it is written. `empty` has the rest of the result.
namespace tl {

Recording recordingOfPoints(const RouteFeatures &points, Recording empty);
/// With the times of the file's tracks that the lines were made from, else of their fields, else of their M
/// values.
Recording recordingOfLines(const RouteFeatures &lines, const QString &path, Recording empty);

} // namespace tl
