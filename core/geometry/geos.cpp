#include "core/geometry/geos.h"

#include <geos_c.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <numeric>
#include <stdexcept>

namespace tl {
namespace {

/// Owns a GEOS context. Only one thread at a time may use it.
class Context {
public:
  Context() : mHandle(GEOS_init_r()) {}
  ~Context() { GEOS_finish_r(mHandle); }
  Context(const Context &) = delete;
  Context &operator=(const Context &) = delete;
  GEOSContextHandle_t get() const { return mHandle; }

private:
  GEOSContextHandle_t mHandle;
};

struct Destroy {
  GEOSContextHandle_t context = nullptr;
  void operator()(GEOSGeometry *geometry) const { GEOSGeom_destroy_r(context, geometry); }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

/// GEOS returns null for any failure, and on the shapes that we give it only memory can fail.
template <typename Made>
Made *checked(Made *made) {
  if (!made)
    throw std::bad_alloc();
  return made;
}

Geometry own(const Context &context, GEOSGeometry *geometry) {
  return {checked(geometry), Destroy{context.get()}};
}

/// Each point carries its index as Z, which GEOS keeps and otherwise ignores.
GEOSCoordSequence *sequenceOf(const Context &context, std::span<const Point> points) {
  GEOSCoordSequence *sequence = checked(GEOSCoordSeq_create_r(context.get(), points.size(), 3));
  for (unsigned i = 0; i < points.size(); ++i)
    GEOSCoordSeq_setXYZ_r(context.get(), sequence, i, points[i].x, points[i].y, i);
  return sequence;
}

Geometry lineOf(const Context &context, std::span<const Point> points) {
  return own(context, GEOSGeom_createLineString_r(context.get(), sequenceOf(context, points)));
}

/// GEOS indexes a geometry by its bounding box, so a diagonal can stand for an envelope.
Geometry diagonalOf(const Context &context, const Envelope &envelope) {
  const std::array corners{envelope.low, envelope.high};
  return lineOf(context, corners);
}

} // namespace

std::vector<int> simplifiedIndices(std::span<const Point> line, double tolerance) {
  // The method is recursive and quadratic at worst, so a long line is simplified in pieces.
  constexpr std::size_t kPointsInPiece = 1000;
  const Context context;
  std::vector<int> kept{0};
  for (std::size_t first = 0; first + 1 < line.size(); first += kPointsInPiece) {
    const auto piece = line.subspan(first, std::min(kPointsInPiece + 1, line.size() - first));
    const Geometry simple =
        own(context, GEOSSimplify_r(context.get(), lineOf(context, piece).get(), tolerance));
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(context.get(), simple.get());
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(context.get(), checked(sequence), &size);
    for (unsigned i = 1; i + 1 < size; ++i) {
      double index = 0;
      GEOSCoordSeq_getZ_r(context.get(), sequence, i, &index);
      kept.push_back(int(first) + int(index));
    }
    kept.push_back(int(first + piece.size()) - 1);
  }
  return kept;
}

struct SpatialIndex::Tree {
  static constexpr std::size_t kChildrenOfNode = 10;

  Context context;
  GEOSSTRtree *tree = checked(GEOSSTRtree_create_r(context.get(), kChildrenOfNode));
  std::vector<int> indices; ///< The items of the tree point at these.

  Tree() = default;
  Tree(const Tree &) = delete;
  Tree &operator=(const Tree &) = delete;
  ~Tree() { GEOSSTRtree_destroy_r(context.get(), tree); }
};

SpatialIndex::SpatialIndex(const std::vector<Envelope> &envelopes) : mTree(std::make_unique<Tree>()) {
  mTree->indices.resize(envelopes.size());
  std::iota(mTree->indices.begin(), mTree->indices.end(), 0);
  for (int &index : mTree->indices)
    GEOSSTRtree_insert_r(mTree->context.get(), mTree->tree,
                         diagonalOf(mTree->context, envelopes[index]).get(), &index);
  // GEOS builds the tree in the first search. Later searches only read it, and so may run at the same time.
  find({.low = {0, 0}, .high = {0, 0}});
}

SpatialIndex::~SpatialIndex() = default;

std::vector<int> SpatialIndex::find(const Envelope &envelope) const {
  std::vector<int> found;
  const Context context;
  const Geometry diagonal = diagonalOf(context, envelope);
  GEOSSTRtree_query_r(
      context.get(), mTree->tree, diagonal.get(),
      [](void *index, void *list) {
        static_cast<std::vector<int> *>(list)->push_back(*static_cast<int *>(index));
      },
      &found);
  return found;
}

struct Area::Prepared {
  Context context;
  Geometry polygon;
  const GEOSPreparedGeometry *prepared = nullptr;
  std::mutex mutex; ///< A prepared geometry builds its index on first use, so threads must take turns.
};

Area::Area(const std::vector<std::vector<Point>> &rings) : mPrepared(std::make_unique<Prepared>()) {
  const Context &context = mPrepared->context;
  std::vector<GEOSGeometry *> made;
  made.reserve(rings.size());
  for (const auto &ring : rings)
    made.push_back(checked(GEOSGeom_createLinearRing_r(context.get(), sequenceOf(context, ring))));
  mPrepared->polygon =
      own(context, GEOSGeom_createPolygon_r(context.get(), made[0], made.data() + 1, made.size() - 1));
  mPrepared->prepared = checked(GEOSPrepare_r(context.get(), mPrepared->polygon.get()));
}

Area::~Area() {
  GEOSPreparedGeom_destroy_r(mPrepared->context.get(), mPrepared->prepared);
}

bool Area::contains(Point point) const {
  const std::lock_guard lock(mPrepared->mutex);
  const Context &context = mPrepared->context;
  const Geometry probe = own(context, GEOSGeom_createPointFromXY_r(context.get(), point.x, point.y));
  return GEOSPreparedIntersects_r(context.get(), mPrepared->prepared, probe.get()) == 1;
}

} // namespace tl
