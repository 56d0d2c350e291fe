#include "core/camera/connected_parts.h"

#include "core/geometry/geos.h"
#include "core/model/disjoint_sets.h"

namespace tl {
namespace {

/// Returns a box in degrees that holds all points within the snapping distance.
Envelope snappingBoxAround(LonLat point) {
  const double stretchOfLongitude = 1 / std::max(0.01, std::cos(radians(point.lat)));
  const Point margin = Point{stretchOfLongitude, 1} * (kSnapMetres / kMetresPerDegreeOfLatitude);
  const Point centre{point.lon, point.lat};
  return {.low = centre - margin, .high = centre + margin};
}

double metresFromLeg(LonLat point, LonLat legStart, LonLat legEnd) {
  const Point start = metresEastAndNorth(point, legStart);
  const Point along = metresEastAndNorth(point, legEnd) - start;
  const double share = std::clamp(-dot(start, along) / std::max(1e-12, dot(along, along)), 0.0, 1.0);
  return (start + along * share).length();
}

/// The graph whose edges are the parts. Its vertices are the *junctions*, at which ends of parts meet. A
/// junction goes by the number of one of its ends.
class PartGraph {
public:
  explicit PartGraph(const std::vector<RoutePart> &parts)
      : mParts(parts), mJunctionOfEnd(findJunctions(parts)), mEndsAt(mJunctionOfEnd.size()),
        mConnected(parts.size()), mIsWalked(parts.size()) {
    for (int number = 0; number < int(mJunctionOfEnd.size()); ++number) {
      const PartEnd end = PartEnd::withNumber(number);
      mEndsAt[junctionOf(end)].push_back(end);
      mConnected.join(end.part, PartEnd::withNumber(junctionOf(end)).part);
    }
  }

  std::vector<PartWalk> walks() && {
    refuseSideRoads();
    std::vector<PartWalk> found;
    for (const std::vector<int> &connectedParts : mConnected.sets([](int) { return true; }))
      found.push_back(eulerTrailFrom(startOfTrailThrough(connectedParts)));
    return found;
  }

private:
  static std::vector<int> findJunctions(const std::vector<RoutePart> &parts) {
    const int endCount = 2 * int(parts.size());
    std::vector<Envelope> boxes(endCount);
    for (int end = 0; end < endCount; ++end) {
      LonLat position = positionOf(PartEnd::withNumber(end), parts);
      // A line that is cut at the antimeridian ends at 180 degrees, and goes on at -180.
      if (position.lon > 179.99999)
        position.lon = -180;
      boxes[end] = snappingBoxAround(position);
    }
    const SpatialIndex index(boxes);
    DisjointSets meeting(endCount);
    for (int end = 0; end < endCount; ++end) {
      for (const int other : index.find(boxes[end])) {
        if (other < end && meeting.root(other) != meeting.root(end) &&
            gapBetween(PartEnd::withNumber(end), PartEnd::withNumber(other), parts) == 0)
          meeting.join(end, other);
      }
    }
    std::vector<int> junctionOfEnd(endCount);
    for (int end = 0; end < endCount; ++end)
      junctionOfEnd[end] = meeting.root(end);
    return junctionOfEnd;
  }

  int junctionOf(PartEnd end) const { return mJunctionOfEnd[end.number()]; }

  /// A loose end that lies right on a part of another set is a side road, and not a gap that could be
  /// bridged.
  void refuseSideRoads() {
    constexpr double kRightOnMetres = kSnapMetres / 50;
    std::vector<PartEnd> looseEnds;
    std::vector<Envelope> boxes;
    for (const std::vector<PartEnd> &ends : mEndsAt) {
      if (ends.size() == 1) {
        looseEnds.push_back(ends.front());
        boxes.push_back(snappingBoxAround(positionOf(ends.front(), mParts)));
      }
    }
    const SpatialIndex index(boxes);
    for (int part = 0; part < int(mParts.size()); ++part) {
      const std::vector<LonLat> &points = mParts[part].points;
      for (std::size_t i = 1; i < points.size(); ++i) {
        Envelope leg;
        leg.include({points[i - 1].lon, points[i - 1].lat});
        leg.include({points[i].lon, points[i].lat});
        for (const int found : index.find(leg)) {
          const LonLat position = positionOf(looseEnds[found], mParts);
          if (mConnected.root(looseEnds[found].part) != mConnected.root(part) &&
              metresFromLeg(position, points[i - 1], points[i]) < kRightOnMetres)
            throw InvalidRoute(InvalidRoute::Fault::Forks, position);
        }
      }
    }
  }

  /// Returns how many more parts begin at a junction than end there, as they are drawn.
  int surplusLeaving(int junction) const {
    int surplus = 0;
    for (const PartEnd end : mEndsAt[junction])
      surplus += end.isLast ? -1 : 1;
    return surplus;
  }

  /// An Euler trail runs between the two junctions of odd degree. If there are none, it is a round trip.
  int startOfTrailThrough(const std::vector<int> &connectedParts) const {
    const PartEnd veryFirst{.part = connectedParts.front(), .isLast = false};
    std::vector<int> oddJunctions;
    int busiest = veryFirst.number();
    for (const int part : connectedParts) {
      for (const bool isLast : {false, true}) {
        // The list is empty unless a junction goes by this end's number.
        const int junction = PartEnd{.part = part, .isLast = isLast}.number();
        if (mEndsAt[junction].size() % 2 == 1)
          oddJunctions.push_back(junction);
        if (mEndsAt[junction].size() > mEndsAt[busiest].size())
          busiest = junction;
      }
    }
    if (oddJunctions.size() > 2)
      throw InvalidRoute(InvalidRoute::Fault::Forks, positionOf(PartEnd::withNumber(busiest), mParts));
    if (oddJunctions.empty())
      return junctionOf(veryFirst);
    return surplusLeaving(oddJunctions[0]) >= surplusLeaving(oddJunctions[1]) ? oddJunctions[0]
                                                                              : oddJunctions[1];
  }

  /// This is Hierholzer's method. It prefers to take parts as they are drawn, and then the earlier ones.
  PartWalk eulerTrailFrom(int start) {
    PartWalk backwardTrail;
    PartWalk stack;
    int junction = start;
    while (true) {
      std::vector<PartEnd> &exits = mEndsAt[junction];
      std::erase_if(exits, [&](PartEnd end) { return bool(mIsWalked[end.part]); });
      if (!exits.empty()) {
        const PartEnd entry =
            std::ranges::min(exits, {}, [](PartEnd end) { return std::pair(end.isLast, end.part); });
        stack.push_back(entry);
        mIsWalked[entry.part] = true;
        junction = junctionOf(entry.opposite());
      } else if (!stack.empty()) {
        backwardTrail.push_back(stack.back());
        stack.pop_back();
        junction = junctionOf(backwardTrail.back());
      } else {
        return {backwardTrail.rbegin(), backwardTrail.rend()};
      }
    }
  }

  const std::vector<RoutePart> &mParts;
  std::vector<int> mJunctionOfEnd;
  std::vector<std::vector<PartEnd>> mEndsAt;
  DisjointSets mConnected;
  std::vector<bool> mIsWalked;
};

} // namespace

std::vector<PartWalk> walksThroughConnectedParts(const std::vector<RoutePart> &parts) {
  return PartGraph(parts).walks();
}

} // namespace tl
