#include "core/events/obstructions.h"

#include "core/camera/ground_and_screen.h"
#include "core/events/parallel_events.h"
#include "core/events/shape_overlaps.h"
#include "core/events/swept_bounds.h"

#include <map>

namespace tl {
namespace {

/// A label may cover its own feature, and a point that lies right at its anchor.
bool mayCover(const Footprint &footprint, const Obstacle &obstacle) {
  if (std::ranges::count(footprint.features, obstacle.feature) > 0)
    return true;
  return obstacle.shape == Obstacle::Shape::Point && !footprint.anchor.moves() &&
         obstacle.lines[0][0] == footprint.anchor.at(0);
}

/// Holds the obstacles as single segments in a spatial index, and finds the obstructions of a footprint.
class ObstacleIndex {
public:
  ObstacleIndex(const KeyframeTree &tree, const Surroundings &surroundings, const Control &control)
      : mTree(tree), mSurroundings(surroundings), mPolygons(surroundings.obstacles.size()) {
    std::vector<Envelope> envelopes;
    for (int obstacle = 0; obstacle < int(surroundings.obstacles.size()); ++obstacle) {
      control.throwIfCancelled();
      addPartsOf(obstacle, envelopes);
    }
    mIndex = std::make_unique<SpatialIndex>(envelopes);
  }

  std::vector<PlaceObstruction> obstructionsOf(const SweptBounds &bounds, const Footprint &footprint) const {
    std::vector<int> nearParts = mIndex->find(bounds.ground);
    // A segment that never crosses the hull of all places need not be tried for each of them.
    if (footprint.places.size() > 1 && !nearParts.empty()) {
      const CrossedLabel hull(mTree, footprint, footprint.hull(), mSurroundings.obstacleMargin, bounds.span);
      std::erase_if(nearParts, [&](int index) {
        const Part &part = mParts[index];
        return !part.isInterior && hull.whenCrossedBy(part.segment).empty();
      });
    }
    std::vector<PlaceObstruction> found;
    for (const PlaceIndex place : footprint.placeIndices()) {
      const auto add = [&](int obstacle, const SpanSet &spans) {
        for (const Span span : spans)
          found.push_back(
              {.footprint = bounds.footprint, .place = place, .obstacle = obstacle, .span = span});
      };
      const Box &box = footprint.place(place).box;
      for (auto &[obstacle, spans] : crossingsByObstacle(footprint, box, nearParts, bounds.span)) {
        if (mPolygons[obstacle])
          addTimesInside(*mPolygons[obstacle], footprint, box, bounds.span, spans);
        add(obstacle, intersection(merged(spans), mSurroundings.obstacles[obstacle].lifetime));
      }
      for (std::size_t area = 0; area < mSurroundings.screenAreas.size(); ++area) {
        add(mSurroundings.numberOfScreenArea(area),
            whenOnScreenArea(mTree, footprint, box, mSurroundings.screenAreas[area], {&bounds.span, 1}));
      }
    }
    return found;
  }

private:
  /// A part of an obstacle is a segment, a point as a segment of no length, or the interior of a polygon. The
  /// interior is in the index so that a label that is far from all edges finds the polygon too.
  struct Part {
    int obstacle = 0;
    MapSegment segment = {};
    bool isInterior = false;
  };

  void addPartsOf(int obstacle, std::vector<Envelope> &envelopes) {
    const Obstacle &shape = mSurroundings.obstacles[obstacle];
    Envelope whole;
    const auto addSegment = [&](Point from, Point to) {
      mParts.push_back({.obstacle = obstacle, .segment = {.from = MapPoint(from), .to = MapPoint(to)}});
      Envelope envelope;
      envelope.include(from);
      envelope.include(to);
      envelopes.push_back(envelope);
      whole.include(to);
    };
    for (const std::vector<Point> &line : shape.lines) {
      if (line.size() == 1)
        addSegment(line[0], line[0]);
      for (std::size_t i = 1; i < line.size(); ++i)
        addSegment(line[i - 1], line[i]);
    }
    if (shape.shape == Obstacle::Shape::Polygon) {
      mPolygons[obstacle] = std::make_unique<Area>(shape.lines);
      mParts.push_back({.obstacle = obstacle, .isInterior = true});
      envelopes.push_back(whole);
    }
  }

  /// Returns, for each obstacle that has one of the parts, the times in which its segments cross the box.
  std::map<int, std::vector<Span>> crossingsByObstacle(const Footprint &footprint, const Box &box,
                                                       const std::vector<int> &parts, Span window) const {
    std::map<int, std::vector<Span>> crossings;
    if (parts.empty())
      return crossings;
    const CrossedLabel label(mTree, footprint, box, mSurroundings.obstacleMargin, window);
    for (const int index : parts) {
      const Part &part = mParts[index];
      if (mayCover(footprint, mSurroundings.obstacles[part.obstacle]))
        continue;
      std::vector<Span> &spans = crossings[part.obstacle];
      if (!part.isInterior)
        std::ranges::copy(label.whenCrossedBy(part.segment), std::back_inserter(spans));
    }
    return crossings;
  }

  /// While no edge of a polygon crosses a box, the box is wholly inside or wholly outside. So one point at
  /// one moment decides each time between the crossings.
  void addTimesInside(const Area &polygon, const Footprint &footprint, const Box &box, Span window,
                      std::vector<Span> &crossings) const {
    for (const Span between : complement(merged(crossings), window)) {
      const Time middle = between.start + between.length() / 2;
      if (polygon.contains(pointUnder(footprint, box, middle).plain()))
        crossings.push_back(between);
    }
  }

  /// Returns some point of the map that the label covers at this time.
  MapPoint pointUnder(const Footprint &footprint, const Box &box, Time time) const {
    const View view = mTree.camera().at(double(time));
    const Box middle = groundHiddenBy(Box().moved(box.centre()), footprint.anchor.at(time), view);
    const ScreenPoint alongMapAxes =
        footprint.turns() ? ScreenPoint(footprint.ribbon.front().centre)
                          : ScreenPoint(middle.centre()).turned(Rotation::ofDegrees(-view.rotation));
    return footprint.anchor.mapPointAt(time) + inMapUnits(alongMapAxes, view.pixelSize);
  }

  const KeyframeTree &mTree;
  const Surroundings &mSurroundings;
  std::vector<Part> mParts;
  std::vector<std::unique_ptr<Area>>
      mPolygons; ///< It has an item for each obstacle, null if that is no polygon.
  std::unique_ptr<SpatialIndex> mIndex;
};

} // namespace

std::vector<PlaceObstruction> findObstructions(const KeyframeTree &tree, FootprintList footprints,
                                               const std::vector<PlacePresence> &presences,
                                               const Surroundings &surroundings, const Control &control) {
  if (surroundings.obstacles.empty() && surroundings.screenAreas.empty())
    return {};
  const ObstacleIndex index(tree, surroundings, control);
  const std::vector<SweptBounds> bounds =
      sweptBoundsOf(tree, footprints, unitedByFootprint(presences), surroundings.obstacleMargin);
  const auto obstructionsWithin = [&](std::size_t i) {
    return index.obstructionsOf(bounds[i], footprints[bounds[i].footprint]);
  };
  return findEventsInParallel<PlaceObstruction>(bounds.size(), Limit(Quantity::Conflicts), control,
                                                obstructionsWithin);
}

} // namespace tl
