#pragma once

#include "core/geometry/point.h"

#include <memory>
#include <span>
#include <vector>

/// What we use of GEOS, in our own types.
namespace tl {

/// The indices of the points that Douglas-Peucker keeps, both ends included.
std::vector<int> simplifiedIndices(std::span<const Point> line, double tolerance);

struct Envelope {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  void include(Point p) {
    low = {std::fmin(low.x, p.x), std::fmin(low.y, p.y)};
    high = {std::fmax(high.x, p.x), std::fmax(high.y, p.y)};
  }
  Envelope grown(double margin) const { return {low - Point{margin, margin}, high + Point{margin, margin}}; }
};

/// An R-tree that any number of threads may search.
class SpatialIndex {
public:
  explicit SpatialIndex(const std::vector<Envelope> &envelopes);
  ~SpatialIndex();
  SpatialIndex(const SpatialIndex &) = delete;
  SpatialIndex &operator=(const SpatialIndex &) = delete;

  /// The indices of the envelopes that meet this one.
  std::vector<int> find(const Envelope &envelope) const;

private:
  struct Tree;
  std::unique_ptr<Tree> mTree;
};

/// A polygon that is tested against many points, by any number of threads.
class Area {
public:
  /// The outer ring, then the holes; each is closed.
  explicit Area(const std::vector<std::vector<Point>> &rings);
  ~Area();
  Area(const Area &) = delete;
  Area &operator=(const Area &) = delete;

  bool contains(Point point) const;

private:
  struct Prepared;
  std::unique_ptr<Prepared> mPrepared;
};

} // namespace tl
