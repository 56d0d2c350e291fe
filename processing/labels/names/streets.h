#pragma once

#include "processing/labels/names/name.h"

namespace tl {

/// This is a line that is measured along its length, in map units. Each stretch of it belongs to one name.
class NamedLine {
public:
  void extend(std::span<const Point> points, int name);

  double length() const { return mDistances.back(); }
  /// Returns the point at a distance along the line. Beyond its ends, the line goes straight on.
  Point at(double distance) const;
  /// Returns the names of a stretch in their order. There is always at least one.
  std::vector<int> namesIn(double from, double to) const;

private:
  std::size_t segmentAt(double distance) const;

  std::vector<Point> mPoints;
  std::vector<double> mDistances{0};
  /// There is one name for each segment.
  std::vector<int> mNames;
};

/// A street is a set of lines that share one name on the screen.
using Street = std::vector<NamedLine>;

/// Returns the streets of those names that lie on lines or perimeters. Where several merged lines meet, the
/// straightest two go on as one.
std::vector<Street> streetsOf(const std::vector<Name> &names);

/// Returns the lines of a shape, or the rings of its areas. Each has at least two different points.
std::vector<std::vector<Point>> linesOf(const QgsGeometry &shape);

} // namespace tl
