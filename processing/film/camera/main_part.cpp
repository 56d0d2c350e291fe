#include "processing/film/camera/main_part.h"

#include "processing/qgis/qgis_versions.h"

#include <qgsdistancearea.h>

#include <QVector3D>

namespace tl {
namespace {

/// The main part may be wider than the largest part by this share, and by so much more for each share of area
/// that the others add. So a large island may lie farther out than a rock.
constexpr double kFreeWidening = 0.15;
constexpr double kWideningForArea = 1.2;
/// Parts that together span less than 50 km are one place, like the buildings of a campus. The unit is the
/// Earth's radius.
constexpr double kWidthOfOnePlace = 50.0 / 6371;
/// The main part must hold this share of the whole area.
constexpr double kLeastShare = 2.0 / 3;

/// Holds some parts of an area. Their bounds are a box in space round a globe of radius 1, which has no date
/// line.
struct PartGroup {
  std::vector<int> parts;
  double area = 0;
  QVector3D low{1, 1, 1};
  QVector3D high{-1, -1, -1};

  void include(QVector3D point) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  double width() const { return (high - low).length(); }
  double widthWith(const PartGroup &other) const {
    PartGroup both{.parts = {}, .low = low, .high = high};
    both.include(other.low);
    both.include(other.high);
    return both.width();
  }
  void add(const PartGroup &other) {
    parts.insert(parts.end(), other.parts.begin(), other.parts.end());
    area += other.area;
    include(other.low);
    include(other.high);
  }
};

/// Returns one group for each part, the largest first.
std::vector<PartGroup> groupsOf(const QVector<QgsGeometry> &parts, const MapProjection &toDegrees) {
  QgsDistanceArea measure;
  measure.setSourceCrs(wgs84(), {});
  measure.setEllipsoid("EPSG:7030");
  std::vector<PartGroup> groups;
  for (int index = 0; index < parts.size(); ++index) {
    const QgsGeometry part = toDegrees.toMap(parts[index]);
    if (part.isEmpty())
      continue;
    PartGroup &group = groups.emplace_back(PartGroup{.parts = {index}, .area = measure.measureArea(part)});
    for (auto vertex = part.vertices_begin(); vertex != part.vertices_end(); ++vertex) {
      const double longitude = radians((*vertex).x());
      const double latitude = radians((*vertex).y());
      group.include(QVector3D(float(std::cos(latitude) * std::cos(longitude)),
                              float(std::cos(latitude) * std::sin(longitude)), float(std::sin(latitude))));
    }
  }
  std::erase_if(groups, [](const PartGroup &group) { return !(group.area > 0); });
  std::ranges::stable_sort(groups, std::greater(), &PartGroup::area);
  return groups;
}

} // namespace

QgsGeometry mainPartOf(const QgsGeometry &shape, const MapProjection &toDegrees) {
  if (shape.type() != compat::kPolygonGeometry || shape.constGet()->partCount() < 2)
    return shape;
  const QVector<QgsGeometry> parts = shape.asGeometryCollection();
  std::vector<PartGroup> outside = groupsOf(parts, toDegrees);
  if (outside.empty())
    return shape;
  const PartGroup largest = outside.front();
  outside.erase(outside.begin());
  PartGroup main = largest;
  const auto mayJoin = [&](const PartGroup &other) {
    const double addedShare = (main.area + other.area) / largest.area - 1;
    const double widest = largest.width() * (1 + kFreeWidening + kWideningForArea * addedShare);
    return main.widthWith(other) <= std::max(widest, kWidthOfOnePlace);
  };
  // A part that was too far may be near enough once others have joined.
  bool hasGrown = true;
  while (hasGrown) {
    std::vector<PartGroup> stillOutside;
    for (const PartGroup &other : outside) {
      if (mayJoin(other))
        main.add(other);
      else
        stillOutside.push_back(other);
    }
    hasGrown = stillOutside.size() < outside.size();
    outside = std::move(stillOutside);
  }
  double wholeArea = main.area;
  for (const PartGroup &other : outside)
    wholeArea += other.area;
  if (outside.empty() || main.area < kLeastShare * wholeArea)
    return shape;
  QVector<QgsGeometry> kept;
  for (const int part : main.parts)
    kept << parts[part];
  return QgsGeometry::collectGeometry(kept);
}

} // namespace tl
