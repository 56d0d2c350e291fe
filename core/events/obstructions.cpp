#include "core/events/obstructions.h"

#include "core/events/meetings.h"
#include "core/events/span_finder.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"

#include <atomic>
#include <map>

namespace tl {
namespace {

class ObstacleIndex {
public:
  ObstacleIndex(const KeyframeTree &tree, const Scenery &scenery, const Control &control)
      : mTree(tree), mScenery(scenery), mAreas(scenery.obstacles.size()) {
    std::vector<Envelope> envelopes;
    for (int obstacle = 0; obstacle < int(scenery.obstacles.size()); ++obstacle) {
      control.throwIfCancelled();
      const Obstacle &shape = scenery.obstacles[obstacle];
      Envelope whole;
      for (const auto &line : shape.lines) {
        for (std::size_t i = line.size() > 1 ? 1 : 0; i < line.size(); ++i) {
          mParts.push_back({obstacle, line[i > 0 ? i - 1 : 0], line[i]});
          envelopes.emplace_back().include(mParts.back().from);
          envelopes.back().include(line[i]);
          whole.include(line[i]);
        }
      }
      if (shape.shape == Obstacle::Shape::Polygon) {
        mAreas[obstacle] = std::make_unique<Area>(shape.lines);
        mParts.push_back({obstacle, {}, {}, true});
        envelopes.push_back(whole);
      }
    }
    mIndex = std::make_unique<SpatialIndex>(envelopes);
  }

  std::vector<LabelObstruction> obstructionsOf(const Sweep &sweep, const Footprint &footprint) const {
    std::vector<int> near = mIndex->find(sweep.ground);
    // What the hull of all places never meets need not be tried for each.
    std::erase_if(near, [&](int index) {
      return footprint.places.size() > 1 && !mParts[index].isInside &&
             whenMet(mParts[index], footprint, footprint.hull(), sweep.span).empty();
    });
    std::vector<LabelObstruction> found;
    for (int place = 0; place < int(footprint.places.size()); ++place)
      addObstructions(sweep, footprint, place, near, found);
    return found;
  }

private:
  void addObstructions(const Sweep &sweep, const Footprint &footprint, int place,
                       const std::vector<int> &near, std::vector<LabelObstruction> &found) const {
    const Box box = footprint.places[place].box;
    std::map<int, std::vector<Span>> met;
    for (const int index : near) {
      const Part &part = mParts[index];
      if (!isOwn(mScenery.obstacles[part.obstacle], footprint))
        std::ranges::copy(whenMet(part, footprint, box, sweep.span), std::back_inserter(met[part.obstacle]));
    }
    for (auto &[obstacle, spans] : met) {
      if (mAreas[obstacle]) {
        // A box that meets no edge is all inside or all outside.
        for (const Span clear : complement(merged(spans), sweep.span)) {
          if (mAreas[obstacle]->contains(pointIn(box, footprint, clear.start + clear.length() / 2)))
            spans.push_back(clear);
        }
      }
      for (const Span span : intersection(merged(spans), mScenery.obstacles[obstacle].lifetime))
        found.push_back({sweep.footprint, obstacle, span, place});
    }
    for (std::size_t area = 0; area < mScenery.screenAreas.size(); ++area) {
      for (const Span span :
           whenOnScreenArea(mTree, footprint, box, mScenery.screenAreas[area], {&sweep.span, 1}))
        found.push_back({sweep.footprint, int(mScenery.obstacles.size() + area), span, place});
    }
  }

  /// A point, a segment, or the inside of a polygon.
  struct Part {
    int obstacle = 0;
    Point from;
    Point to;
    bool isInside = false;
  };

  static bool isOwn(const Obstacle &obstacle, const Footprint &footprint) {
    return std::ranges::count(footprint.features, obstacle.feature) > 0 ||
           (obstacle.shape == Obstacle::Shape::Point && !footprint.anchor.moves() &&
            obstacle.lines[0][0] == footprint.anchor.at(0));
  }

  SpanSet whenMet(const Part &part, const Footprint &footprint, const Box &box, Span window) const {
    return part.isInside
               ? SpanSet()
               : whenCrossed(mTree, footprint, box, mScenery.obstacleMargin, {part.from, part.to}, window);
  }

  Point pointIn(const Box &box, const Footprint &footprint, Time time) const {
    const View view = mTree.camera().at(double(time));
    const Point pixels = footprint.turns() ? footprint.ribbon.front().centre
                                           : Rotation::ofDegrees(-view.rotation).apply(box.centre());
    return footprint.anchor.at(time) + pixels * view.pixelSize;
  }

  const KeyframeTree &mTree;
  const Scenery &mScenery;
  std::vector<Part> mParts;
  std::vector<std::unique_ptr<Area>> mAreas;
  std::unique_ptr<SpatialIndex> mIndex;
};

} // namespace

std::vector<LabelObstruction> findObstructions(const KeyframeTree &tree,
                                               const std::vector<Footprint> &footprints,
                                               const std::vector<Presence> &presences, const Scenery &scenery,
                                               const Control &control) {
  if (scenery.obstacles.empty() && scenery.screenAreas.empty())
    return {};
  const ObstacleIndex index(tree, scenery, control);
  const std::vector<Sweep> sweeps = sweepsOf(tree, footprints, presences, scenery.obstacleMargin);
  const Limit limit(Quantity::Conflicts);
  std::atomic<std::size_t> count = 0;
  std::vector<std::vector<LabelObstruction>> found(sweeps.size());
  parallelFor(sweeps.size(), control, [&](std::size_t i) {
    found[i] = index.obstructionsOf(sweeps[i], footprints[sweeps[i].footprint]);
    limit.check(double(count += found[i].size()));
  });
  std::vector<LabelObstruction> all;
  for (const auto &some : found)
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

} // namespace tl
