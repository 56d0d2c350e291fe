#include "processing/labels/measure/anchors.h"

#include "processing/qgis/qgis_versions.h"

namespace tl {

std::vector<Point> anchorsOf(const QgsGeometry &shape) {
  QVector<QgsGeometry> parts = shape.asGeometryCollection();
  const auto size = [](const QgsGeometry &part) {
    return part.type() == compat::kPolygonGeometry ? part.area() : part.length();
  };
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const auto &a, const auto &b) { return size(a) > size(b); });
  std::vector<Point> anchors;
  for (const QgsGeometry &part : std::as_const(parts)) {
    QgsGeometry anchor;
    if (size(part) > 0 && part.type() == compat::kPolygonGeometry) {
      constexpr double kStepsAcrossPolygon = 1000;
      const QgsRectangle bounds = part.boundingBox();
      const double precision = std::max(bounds.width(), bounds.height()) / kStepsAcrossPolygon;
      anchor = part.poleOfInaccessibility(precision);
    } else if (size(part) > 0) {
      anchor = part.interpolate(part.length() / 2);
    }
    if (!part.isEmpty())
      anchors.push_back(pointOf((anchor.isEmpty() ? part : anchor).vertexAt(0)));
  }
  return anchors;
}

} // namespace tl
