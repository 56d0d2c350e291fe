#pragma once

#include "core/scene/scene.h"
#include "processing/input/source/vector_source.h"
#include "processing/qgis/map_crs.h"

namespace tl {

/// The fixes of a layer's moving points, less the stray ones.
class TrackFixes {
public:
  struct Fix {
    double seconds = 0;
    LonLat position;
  };

  TrackFixes() = default;
  /// Warns of the strays.
  TrackFixes(VectorSource &source, FeatureExpression &trackId, const Run &run, const Control &control);

  bool isStray(QgsFeatureId feature) const { return mStrays.contains(feature); }
  /// Nothing for a stray, and for a feature that has no track or no time.
  std::optional<Fix> of(QgsFeatureId feature) const {
    return mFixes.contains(feature) ? std::optional(mFixes[feature]) : std::nullopt;
  }

private:
  QHash<QgsFeatureId, Fix> mFixes;
  QSet<QgsFeatureId> mStrays;
};

/// Where the short way between two fixes leaves the map at one edge and returns at the other: the fixes just
/// before and just after, a millisecond apart. `toMap` is from WGS 84.
std::optional<std::array<Fix, 2>> seamBetween(Fix from, Fix to, LonLat start, LonLat end,
                                              const MapProjection &toMap);

} // namespace tl
