#pragma once

#include "core/camera/route.h"

#include <qgsfeatureid.h>

#include <QVariant>

namespace tl {

/// A feature of a route, with its points on WGS 84, part by part.
struct RouteFeature {
  struct Vertex {
    LonLat position; ///< Not finite where the CRS cannot hold it.
    double measure = NAN;
    double altitude = NAN;
  };

  QgsFeatureId id = 0;
  int number = 0;
  std::vector<std::vector<Vertex>> parts;
  double speed = 0;
  QVariant order;
  /// Of a point. Of a line, a list: one time for each vertex, or one for each of its two ends.
  QVariant time;
  int track = 0;
  int segment = 0;
  double scale = 0;
};

using RouteFeatures = std::vector<RouteFeature>;

} // namespace tl
