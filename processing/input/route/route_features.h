#pragma once

#include "core/camera/route.h"

#include <qgsfeatureid.h>

#include <QVariant>

namespace tl {

/// This is a feature of a route, with its points on WGS 84, part by part.
struct RouteFeature {
  struct Vertex {
    LonLat position; ///< It is not finite if the layer's CRS cannot hold the vertex.
    double measure = NAN;
    double altitude = NAN;
  };

  QgsFeatureId id = 0;
  int number = 0;
  std::vector<std::vector<Vertex>> parts;
  double speed = 0;
  QVariant order;
  /// A point has one time. A line has a list, with one time for each vertex or one for each of its two ends.
  QVariant time;
  int track = 0;
  int segment = 0;
  double scale = 0;
};

using RouteFeatures = std::vector<RouteFeature>;

} // namespace tl
