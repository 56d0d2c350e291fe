#include "processing/labels/names/courses.h"

#include "processing/labels/names/streets.h"

namespace tl {

QgsGeometry allCoursesOf(const std::vector<DatedShape> &shapes, double pixelSize) {
  // A line that has more courses than this keeps most of them too briefly for a name.
  constexpr int kMostCourses = 64;
  std::vector<DatedShape> longestFirst = shapes;
  std::ranges::stable_sort(longestFirst, std::greater(),
                           [](const DatedShape &dated) { return dated.shape.length(); });
  QVector<QgsGeometry> taken;
  std::vector<Shore> lines;
  for (const DatedShape &dated : longestFirst) {
    const auto runsAlong = [own = linesOf(dated.shape), pixelSize](const Shore &line) {
      const auto isOnLine = [&](Point point) {
        return std::abs(line.depthOf(point)) <= kPixelsOffCourse * pixelSize;
      };
      return std::ranges::all_of(
          own, [&](const std::vector<Point> &part) { return std::ranges::all_of(part, isOnLine); });
    };
    if (taken.size() == kMostCourses || std::ranges::any_of(lines, runsAlong))
      continue;
    taken << dated.shape;
    lines.emplace_back(dated.shape);
  }
  return QgsGeometry::collectGeometry(taken);
}

Courses::Courses(const std::vector<DatedShape> &shapes) {
  for (const auto &[span, shape] : shapes)
    mCourses.push_back({.span = span, .bounds = shape.boundingBox(), .line = Shore(shape)});
}

SpanSet Courses::whenThrough(std::span<const Point> points, double distance) const {
  SpanSet times;
  for (const Course &course : mCourses) {
    const QgsRectangle near = course.bounds.buffered(distance);
    if (std::ranges::all_of(points, [&](Point point) {
          return near.contains(QgsPointXY(point.x, point.y)) &&
                 std::abs(course.line.depthOf(point)) <= distance;
        }))
      append(times, course.span);
  }
  return times;
}

} // namespace tl
