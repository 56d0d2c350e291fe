#pragma once

#include "processing/labels/names/name.h"
#include "processing/labels/names/visible_part.h"

/// A line may take another course in each period, as a railway does that grows. Its name gets sites on all
/// courses, and each site is open while the line of the moment runs under it.
namespace tl {

/// A label counts as lying on a line that is no more than this many pixels away.
constexpr double kPixelsOffCourse = 2;

/// Returns the shapes as one geometry, without those that a longer one runs along.
QgsGeometry allCoursesOf(const std::vector<DatedShape> &shapes, double pixelSize);

/// Tells when a changing line passes through given points.
class Courses {
public:
  explicit Courses(const std::vector<DatedShape> &shapes);

  /// Returns the times at which the line comes within a distance of each of the points.
  SpanSet whenThrough(std::span<const Point> points, double distance) const;

private:
  struct Course {
    Span span;
    QgsRectangle bounds;
    Shore line;
  };
  std::vector<Course> mCourses;
};

} // namespace tl
