#include "processing/input/source/distinct_shapes.h"

#include "processing/input/values/stable_hash.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {
namespace {

/// Two lines run together where they lie nearer than this share of the shorter one's length. A line that was
/// drawn again for another year seldom has the same vertices.
constexpr double kNearnessOfLines = 0.01;

quint64 hashOf(const QgsRectangle &bounds) {
  StableHash hash;
  for (const double edge : {bounds.xMinimum(), bounds.yMinimum(), bounds.xMaximum(), bounds.yMaximum()})
    hash.addNumber(edge);
  return hash.value();
}

} // namespace

int DistinctShapes::numberOf(const QgsGeometry &shape) {
  const quint64 hash = hashOf(shape.boundingBox());
  const auto [first, end] = mByBounds.equal_range(hash);
  for (auto known = first; known != end; ++known) {
    if (mShapes[known->second].equals(shape))
      return known->second;
  }
  // GEOS is much slower, but knows a ring again that starts at another vertex or runs the other way.
  for (auto known = first; known != end && shape.type() != compat::kPointGeometry; ++known) {
    if (mShapes[known->second].isGeosEqual(shape))
      return known->second;
  }
  mByBounds.emplace(hash, size());
  mShapes.push_back(shape);
  return size() - 1;
}

double DistinctShapes::sizeOf(int number) const {
  const QgsGeometry &shape = mShapes[number];
  return shape.type() == compat::kPolygonGeometry ? shape.area() : shape.length();
}

const QgsGeometry &DistinctShapes::valid(int number) {
  const auto [entry, isNew] = mValid.try_emplace(number, mShapes[number]);
  if (isNew && !entry->second.isGeosValid()) {
    entry->second = entry->second.makeValid();
    entry->second.convertGeometryCollectionToSubclass(mShapes[number].type());
  }
  return entry->second;
}

double DistinctShapes::commonSizeOf(int first, int second) {
  const compat::GeometryType type = mShapes[first].type();
  if (type != mShapes[second].type() || type == compat::kPointGeometry)
    return 0;
  if (type == compat::kPolygonGeometry)
    return mShapes[first].boundingBoxIntersects(mShapes[second])
               ? std::max(0.0, valid(first).intersection(valid(second)).area())
               : 0;
  const auto [shorter, longer] =
      sizeOf(first) < sizeOf(second) ? std::pair(first, second) : std::pair(second, first);
  const double nearness = kNearnessOfLines * sizeOf(shorter);
  if (!mShapes[longer].boundingBoxIntersects(mShapes[shorter].boundingBox().buffered(nearness)))
    return 0;
  constexpr int kSegmentsOfCorner = 2;
  return std::max(
      0.0, mShapes[shorter].intersection(mShapes[longer].buffer(nearness, kSegmentsOfCorner)).length());
}

} // namespace tl
