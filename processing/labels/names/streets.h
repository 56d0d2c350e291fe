#pragma once

#include "processing/labels/names/name.h"

namespace tl {

/// A line that is measured along its length, in map units. Each stretch of it is one name's.
class NamedLine {
public:
  void extend(std::span<const Point> points, int name);

  double length() const { return mDistances.back(); }
  /// Goes straight on beyond the ends.
  Point at(double distance) const;
  /// Those of a stretch, in their order; at least one.
  std::vector<int> namesIn(double from, double to) const;

private:
  std::size_t segmentAt(double distance) const;

  std::vector<Point> mPoints;
  std::vector<double> mDistances{0};
  std::vector<int> mNames; ///< One a segment.
};

/// Lines that share one name on the screen.
using Street = std::vector<NamedLine>;

/// Of the names that lie on lines or perimeters. Where several merged lines meet, the straightest two go on
/// as one.
std::vector<Street> streetsOf(const std::vector<Name> &names);

/// The lines of a shape, or the rings of its areas, each with two different points or more.
std::vector<std::vector<Point>> linesOf(const QgsGeometry &shape);

} // namespace tl
