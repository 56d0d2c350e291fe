#pragma once

#include "core/geometry/geos.h"
#include "core/model/span_set.h"

#include <functional>
#include <numeric>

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

/// A screen-aligned box of constant pixel size at an anchor.
struct Label {
  Track anchor;
  Box box;
  double weight = 1;
  bool pinned = false;
  SpanSet lifetime{Span::always()}; ///< When its feature exists.
  double minPixelSize = 0;          ///< Its scale range.
  double maxPixelSize = HUGE_VAL;
  std::int64_t feature = -1; ///< An obstacle of the same feature is not in its way.
  /// The boxes among which it may choose, the most preferred first. They replace `box`. Such a label earns
  /// only while its anchor and the centre of its box are in view.
  std::vector<Box> places = {};
  /// So many of the last places are used only where labels are few enough.
  std::size_t minorPlaces = 0;

  std::span<const Box> boxes() const { return places.empty() ? std::span(&box, 1) : std::span(places); }
  /// Holds all its boxes.
  Box hull() const {
    return std::accumulate(boxes().begin(), boxes().end(), boxes().front(), std::mem_fn(&Box::hull));
  }
};

/// Something on the map that no label may cover.
struct Obstacle {
  enum class Shape { Point, Line, Polygon };
  Shape shape = Shape::Point;
  /// The point, the line, or the closed rings with the outer one first.
  std::vector<std::vector<Point>> lines;
  SpanSet lifetime{Span::always()};
  std::int64_t feature = -1;
};

} // namespace tl
