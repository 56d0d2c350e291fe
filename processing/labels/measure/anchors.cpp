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

/// This is one part of a shape, for a span of time.
struct DatedPart {
  DatedPart(Span during, const QgsGeometry &part)
      : span(during), shore(part), best(anchorsOf(part).front()),
        isArea(part.type() == compat::kPolygonGeometry) {}

  Span span;
  Shore shore;
  Point best;
  bool isArea;
};

/// Covers the parts with as few stays as it can. Each takes, from the best anchors of the parts to come, the
/// one that it can keep for longest.
void addStaysOn(const std::vector<DatedPart> &parts, double reach, double pixelSize,
                std::vector<Stay> &stays) {
  const auto allows = [&](const DatedPart &part, Point anchor) {
    const double depth = part.shore.depthOf(anchor);
    return part.isArea
               ? depth >= std::min(reach * pixelSize, kLeastDepthOfStay * part.shore.depthOf(part.best))
               : std::abs(depth) <= kPixelsOffCourse * pixelSize;
  };
  constexpr std::size_t kMostTried = 32;
  std::size_t first = 0;
  while (first < parts.size()) {
    Point anchor = parts[first].best;
    std::size_t end = first + 1;
    const std::size_t stride = 1 + (parts.size() - first) / kMostTried;
    for (std::size_t tried = first; tried < parts.size() && end < parts.size(); tried += stride) {
      std::size_t reached = first;
      while (reached < parts.size() && allows(parts[reached], parts[tried].best))
        ++reached;
      if (reached > end) {
        anchor = parts[tried].best;
        end = reached;
      }
    }
    stays.push_back({.anchor = Track(anchor), .span = parts[first].span.hull(parts[end - 1].span)});
    first = end;
  }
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
  // The largest part of one shape goes on as the largest of the next, and so on.
  std::vector<std::vector<DatedPart>> partsByRank;
  for (const auto &[span, shape] : shapes) {
    const QVector<QgsGeometry> parts = partsBySize(shape).mid(0, onEveryPart ? -1 : 1);
    partsByRank.resize(std::max(partsByRank.size(), std::size_t(parts.size())));
    for (int rank = 0; rank < parts.size(); ++rank) {
      if (!parts[rank].isEmpty())
        partsByRank[rank].emplace_back(span, parts[rank]);
    }
  }
  std::vector<Stay> stays;
  for (const std::vector<DatedPart> &parts : partsByRank)
    addStaysOn(parts, reach, pixelSize, stays);
  return stays;
}

} // namespace tl
