#pragma once

#include "core/scene/followed_point.h"
#include "processing/labels/measure/layer_measurer.h"

/// These functions find the moving points that FOLLOW names, on the globe and on a map.
namespace tl {

struct FollowedTrack {
  struct Fix {
    Time time = 0;
    LonLat place;
  };

  /// The times of the fixes rise. Those that are far in time from `times` are left out.
  std::vector<Fix> fixes;
  /// At these times of the film, the point is there and FOLLOW is true for it. There are some.
  SpanSet times;
  /// This is the CRS of the point's layer.
  QgsCoordinateReferenceSystem crs;
};

/// Returns the moving points for which the expression is ever true. Of the camera, only the clock and the
/// period count, unless the expression asks for the view. Fails if the layers have no moving points.
std::vector<FollowedTrack> followedTracksOf(const LayerMeasurers &layers, const QString &follow,
                                            const MapCamera &camera, const Run &run, const Control &control);

struct FollowedOnMap {
  /// A point is not followed on its way to or from a fix that the map cannot hold, or across the map's edge.
  std::vector<FollowedPoint> points;
  /// This says whether the map holds all fixes, and its edge runs neither through a track nor between two.
  bool isInOnePiece = true;
};

FollowedOnMap followedOnMap(const std::vector<FollowedTrack> &tracks, const QgsCoordinateReferenceSystem &crs,
                            const Run &run);

} // namespace tl
