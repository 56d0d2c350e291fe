#pragma once

#include "core/geometry/point.h"
#include "core/model/span_set.h"

namespace tl {

struct Fix {
  Time time = 0;
  Point position;
};

/// Where an anchor is, in map units: linear between its fixes, and still before the first and after the last.
class Track {
public:
  explicit Track(Point position = {}) : mFixes{{0, position}} {}
  /// At least one fix, with rising times.
  explicit Track(std::vector<Fix> fixes) : mFixes(std::move(fixes)) {}

  bool moves() const { return mFixes.size() > 1; }
  const std::vector<Fix> &fixes() const { return mFixes; }
  Point at(Time time) const;
  /// The time of the first fix after `time`, or kNever.
  Time nextFixAfter(Time time) const;
  /// The positions at the ends of the span, and the fixes between them.
  std::vector<Fix> during(Span span) const;

private:
  std::vector<Fix>::const_iterator firstAfter(Time time) const;

  std::vector<Fix> mFixes;
};

} // namespace tl
