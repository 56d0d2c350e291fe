#pragma once

#include "core/geometry/typed_point.h"
#include "core/model/span_set.h"

namespace tl {

/// The position of something at one moment.
struct Fix {
  Time time = 0;
  Point position; ///< It is in map units.
};

/// Says where an anchor is at each moment, in map units. It moves evenly from one fix to the next, and stands
/// still before the first fix and after the last.
class Track {
public:
  explicit Track(Point position = {}) : mFixes{{.time = 0, .position = position}} {}
  /// There must be at least one fix, and the times must rise.
  explicit Track(std::vector<Fix> fixes) : mFixes(std::move(fixes)) {}
  static Track standingAt(MapPoint position) { return Track(position.plain()); }

  bool moves() const { return mFixes.size() > 1; }
  /// Returns whether any two fixes lie apart. A track that `moves` may have all its fixes at one position.
  bool changesPosition() const {
    return std::ranges::any_of(mFixes,
                               [&](const Fix &fix) { return fix.position != mFixes.front().position; });
  }
  const std::vector<Fix> &fixes() const { return mFixes; }
  Point at(Time time) const;
  /// Returns the same position as `at`, with its unit as its type.
  MapPoint mapPointAt(Time time) const { return MapPoint(at(time)); }
  /// Returns the time of the first fix after `time`, or kNever if the anchor stands still from then on.
  Time nextFixAfter(Time time) const;
  /// Returns the positions at the ends of the span, and the fixes between them.
  std::vector<Fix> during(Span span) const;

private:
  std::vector<Fix>::const_iterator firstAfter(Time time) const;

  std::vector<Fix> mFixes;
};

} // namespace tl
