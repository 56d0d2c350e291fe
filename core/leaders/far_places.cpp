#include "core/leaders/far_places.h"

#include <array>

namespace tl {
namespace {

constexpr int kMostRings = 3;
/// The sides are in the order in which cartographers prefer them, with the upper right first.
constexpr std::array<Point, 8> kSidesOfRing{
    {{1, 1}, {-1, 1}, {1, -1}, {-1, -1}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
/// A place is worth the first share at the anchor, and the second at the end of the longest leader.
constexpr double kWorthAtAnchor = 0.8;
constexpr double kWorthAtLongestLeader = 0.6;
/// Other labels keep this many pixels from the middle of a leader.
constexpr double kHalfWidthOfLeader = 1.5;
/// A slanted leader gets a box for each stretch of this many pixels. Longer stretches are quicker to test,
/// and keep more room free beside the line.
constexpr double kStretchOfLeader = 12;

/// Returns the boxes along a leader. Those of a longer one in the same direction are the same as far as it
/// goes, which makes them quick to test together.
std::vector<Box> roomOfLine(Point direction, double length) {
  const double stretch = direction.x != 0 && direction.y != 0 ? kStretchOfLeader : HUGE_VAL;
  std::vector<Box> room;
  double from = kGapOfLeader;
  while (from < length) {
    const double to = std::min(from + stretch, length);
    room.push_back(Box().moved(direction * from).hull(Box().moved(direction * to)).grown(kHalfWidthOfLeader));
    from = to;
  }
  return room;
}

} // namespace

std::optional<Footprint> withFarPlaces(Footprint own, const FarPlaces &request) {
  const double depth = request.longestLeader - request.nearDistance;
  if (depth < kGapOfLeader)
    return std::nullopt;
  own.places.clear();
  own.idlesAtEdge = true;
  own.isSite = false;
  own.ribbon.clear();
  own.slant.reset();
  own.fence.clear();
  // Rings that lie much closer than the label is high would stand in each other's way.
  const int rings = std::clamp(int(std::lround(depth / request.size.y)), 1, kMostRings);
  for (int ring = 1; ring <= rings; ++ring) {
    const double length = request.nearDistance + depth * ring / rings;
    for (const Point side : kSidesOfRing) {
      const Point direction = side * (1 / side.length());
      const Point toCentre{side.x * request.size.x / 2, side.y * request.size.y / 2};
      own.places.push_back({.box = Box::around(direction * length + toCentre, request.size),
                            .number = request.firstNumber + int(own.places.size()),
                            .isMinor = ring > 1});
      Leader &leader = own.leaders.emplace_back(
          Leader{.room = roomOfLine(direction, length),
                 .worth = mix(kWorthAtAnchor, kWorthAtLongestLeader, length / request.longestLeader)});
      if (request.symbol)
        leader.room.insert(leader.room.begin(), *request.symbol);
    }
  }
  return own;
}

} // namespace tl
