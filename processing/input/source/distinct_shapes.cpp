#include "processing/input/source/distinct_shapes.h"

#include "processing/input/values/stable_hash.h"
#include <span>

namespace tl {
namespace {

/// Two lines run together where they lie nearer than this share of the shorter one's length. A line that was
/// drawn again for another year seldom has the same vertices.
constexpr double kNearnessOfLines = 0.01;

/// A shape is compared with no more than this many earlier ones that have its bounds and its size. Only a
/// border that moves to and fro has more, and comparing all of those would take the square of the time.
constexpr std::size_t kMostCompared = 4;

quint64 hashOf(const QgsGeometry &shape) {
  const QgsRectangle bounds = shape.boundingBox();
  StableHash hash;
  for (const double edge : {bounds.xMinimum(), bounds.yMinimum(), bounds.xMaximum(), bounds.yMaximum()})
    hash.addNumber(edge);
  // The last digits of the size depend on the vertex at which a ring starts, so they are dropped.
  return hash.addNumber(double(float(shape.constGet()->area() + shape.constGet()->length()))).value();
}

} // namespace

int DistinctShapes::numberOf(const QgsGeometry &shape) {
  std::vector<int> &alike = mByHash[hashOf(shape)];
  const std::span latest = std::span(alike).last(std::min(alike.size(), kMostCompared));
  auto same = std::ranges::find_if(latest, [&](int known) { return mShapes[known].equals(shape); });
  // GEOS is much slower, but knows a ring again that starts at another vertex or runs the other way.
  if (same == latest.end() && shape.type() != compat::kPointGeometry)
    same = std::ranges::find_if(latest, [&](int known) { return mShapes[known].isGeosEqual(shape); });
  if (same != latest.end())
    return *same;
  alike.push_back(size());
  mShapes.push_back(shape);
  return size() - 1;
}

QgsRectangle DistinctShapes::reachOf(int number) const {
  const QgsGeometry &shape = mShapes[number];
  return shape.boundingBox().buffered(
      shape.type() == compat::kLineGeometry ? kNearnessOfLines * sizeOf(number) : 0);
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
