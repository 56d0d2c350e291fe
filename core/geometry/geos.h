#pragma once

#include "core/geometry/point.h"

#include <memory>
#include <span>
#include <vector>

/// This file wraps the parts of GEOS that we use in our own types. They work in any one unit.
namespace tl {

/// Simplifies a line by the Douglas-Peucker method, and returns the indices of the points that are kept.
/// Both ends are always among them.
std::vector<int> simplifiedIndices(std::span<const Point> line, double tolerance);

/// The bounding box of some points. It is empty until the first point is included.
struct Envelope {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  void include(Point p) {
    low = {std::fmin(low.x, p.x), std::fmin(low.y, p.y)};
    high = {std::fmax(high.x, p.x), std::fmax(high.y, p.y)};
  }
  Envelope grown(double margin) const {
    return {.low = low - Point{margin, margin}, .high = high + Point{margin, margin}};
  }
};

/// An R-tree that any number of threads may search.
class SpatialIndex {
public:
  explicit SpatialIndex(const std::vector<Envelope> &envelopes);
  ~SpatialIndex();
  SpatialIndex(const SpatialIndex &) = delete;
  SpatialIndex &operator=(const SpatialIndex &) = delete;

  /// Returns the indices of the envelopes that overlap or touch this one.
  std::vector<int> find(const Envelope &envelope) const;

private:
  struct Tree;
  std::unique_ptr<Tree> mTree;
};

/// A polygon that is tested against many points, by any number of threads.
class Area {
public:
  /// The outer ring comes first, and then the holes. Each ring ends with its first point.
  explicit Area(const std::vector<std::vector<Point>> &rings);
  ~Area();
  Area(const Area &) = delete;
  Area &operator=(const Area &) = delete;

  /// A point on the boundary counts as contained.
  bool contains(Point point) const;

private:
  struct Prepared;
  std::unique_ptr<Prepared> mPrepared;
};

} // namespace tl
