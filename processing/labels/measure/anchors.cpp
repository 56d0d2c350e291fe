#include "processing/labels/measure/anchors.h"

#include "processing/labels/names/courses.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {
namespace {

/// An anchor is kept while it lies at least this share as deep in its area as any point does.
constexpr double kLeastDepthOfStay = 0.55;

double sizeOfPart(const QgsGeometry &part) {
  return part.type() == compat::kPolygonGeometry ? part.area() : part.length();
}

QVector<QgsGeometry> partsBySize(const QgsGeometry &shape) {
  QVector<QgsGeometry> parts = shape.asGeometryCollection();
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const auto &a, const auto &b) { return sizeOfPart(a) > sizeOfPart(b); });
  return parts;
}

bool canStayAt(Point anchor, const QgsGeometry &part, double reach, double pixelSize) {
  const Shore shore(part);
  const double depth = shore.depthOf(anchor);
  if (part.type() != compat::kPolygonGeometry)
    return std::abs(depth) <= kPixelsOffCourse * pixelSize;
  return depth >= reach * pixelSize ||
         (depth > 0 && depth >= kLeastDepthOfStay * shore.depthOf(anchorsOf(part).front()));
}

} // namespace

std::vector<Point> anchorsOf(const QgsGeometry &shape) {
  const QVector<QgsGeometry> parts = partsBySize(shape);
  std::vector<Point> anchors;
  for (const QgsGeometry &part : parts) {
    QgsGeometry anchor;
    if (sizeOfPart(part) > 0 && part.type() == compat::kPolygonGeometry) {
      constexpr double kStepsAcrossPolygon = 1000;
      const QgsRectangle bounds = part.boundingBox();
      const double precision = std::max(bounds.width(), bounds.height()) / kStepsAcrossPolygon;
      anchor = part.poleOfInaccessibility(precision);
    } else if (sizeOfPart(part) > 0) {
      anchor = part.interpolate(part.length() / 2);
    }
    if (!part.isEmpty())
      anchors.push_back(pointOf((anchor.isEmpty() ? part : anchor).vertexAt(0)));
  }
  return anchors;
}

std::vector<Stay> staysOn(const std::vector<DatedShape> &shapes, bool onEveryPart, double reach,
                          double pixelSize) {
  std::vector<Stay> stays;
  // These are the indices of the stays that last up to the shape at hand.
  std::vector<std::size_t> current;
  for (const auto &[span, shape] : shapes) {
    const std::vector<std::size_t> before = std::exchange(current, {});
    for (const QgsGeometry &part : partsBySize(shape).mid(0, onEveryPart ? -1 : 1)) {
      if (part.isEmpty())
        continue;
      const auto kept = std::ranges::find_if(before, [&](std::size_t stay) {
        return canStayAt(stays[stay].anchor.at(0), part, reach, pixelSize);
      });
      current.push_back(kept == before.end() ? stays.size() : *kept);
      if (kept == before.end())
        stays.push_back({.anchor = Track(anchorsOf(part).front()), .span = span});
      else
        stays[*kept].span.end = span.end;
    }
  }
  return stays;
}

} // namespace tl
