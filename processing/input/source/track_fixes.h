#pragma once

#include "core/scene/scene.h"
#include "processing/input/source/vector_source.h"
#include "processing/qgis/map_crs.h"

namespace tl {

/// Holds the fixes of a layer's moving points, without the strays. Each track is judged like a recorded
/// route, by `straysOf` in core/camera/strays.h.
class TrackFixes {
public:
  struct Fix {
    double seconds = 0;
    /// A row that has an end of its own lasts until then. For any other, this is the same as `seconds`.
    double untilSeconds = 0;
    LonLat position;
  };

  TrackFixes() = default;
  /// Reads all fixes of the source, and warns if some are strays.
  TrackFixes(VectorSource &source, FeatureExpression &trackId, const Run &run, const Control &control);

  bool isStray(QgsFeatureId feature) const { return mStrays.contains(feature); }
  /// Returns a feature's fix. A stray has none, and nor has a feature without a track or a time.
  std::optional<Fix> of(QgsFeatureId feature) const {
    return mFixes.contains(feature) ? std::optional(mFixes[feature]) : std::nullopt;
  }

private:
  QHash<QgsFeatureId, Fix> mFixes;
  QSet<QgsFeatureId> mStrays;
};

/// Returns whether any track of a source has fixes at two places. If none has, the rows are those of places
/// whose values change, and no recording.
bool anyTrackMoves(VectorSource &source, FeatureExpression &trackId, const Control &control);

/// If the short way between two fixes leaves the map at one edge and returns at the other, this returns the
/// fixes just before and just after that, a millisecond apart. `start` and `end` are the two fixes on WGS 84,
/// from which `toMap` projects.
std::optional<std::array<Fix, 2>> seamBetween(Fix from, Fix to, LonLat start, LonLat end,
                                              const MapProjection &toMap);

} // namespace tl
