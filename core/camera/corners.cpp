#include "core/camera/corners.h"

#include "core/geometry/geos.h"

#include <algorithm>

namespace tl {
namespace {

/// A short leg is removed if it would make the camera turn by more than this many degrees for nothing.
constexpr double kWastedTurn = 40;
/// Where a line turns by at least this many degrees, it counts as running back.
constexpr double kTurnOfReversal = 120;

/// Returns whether the middle one of the three legs between four corners is a zigzag.
bool isZigzag(std::span<const Corner> four, double shortLeg) {
  const Point from = four[1].position;
  const Point to = four[2].position;
  if ((to - from).length() >= shortLeg)
    return false;
  const double first = turnAt(four[0].position, from, to);
  const double second = turnAt(from, to, four[3].position);
  const double neededTurn = std::abs(std::remainder(first + second, 360));
  return std::abs(first) + std::abs(second) - neededTurn > kWastedTurn;
}

/// Returns whether the leg at an end of the line is short, and points another way than the next one.
bool isHook(const Corner &end, const Corner &corner, const Corner &next, double shortLeg) {
  return (corner.position - end.position).length() < shortLeg &&
         std::abs(turnAt(end.position, corner.position, next.position)) > kWastedTurn;
}

/// Merges each corner that is within `distance` of the one before it into that one.
std::vector<Corner> withoutRepeats(const std::vector<Corner> &corners, double distance) {
  std::vector<Corner> kept;
  for (const Corner &corner : corners) {
    if (!kept.empty() && (corner.position - kept.back().position).length() <= distance)
      kept.back().lastPoint = corner.lastPoint;
    else
      kept.push_back(corner);
  }
  return kept;
}

std::vector<Corner> cornerAtEachPoint(const std::vector<Point> &line) {
  std::vector<Corner> corners(line.size());
  for (int i = 0; i < int(line.size()); ++i)
    corners[i] = {.position = line[i], .firstPoint = i, .lastPoint = i};
  return corners;
}

/// The Douglas-Peucker method would lose the point at which a route runs back along itself. So it is applied
/// to each section between two reversals by itself.
std::vector<Corner> simplified(const std::vector<Corner> &corners, double tolerance) {
  std::vector<Corner> kept{corners.front()};
  std::size_t startOfSection = 0;
  std::vector<Point> section{corners.front().position};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    section.push_back(corners[i].position);
    const bool goesOn =
        i + 1 < corners.size() && std::abs(turnAt(corners[i - 1].position, corners[i].position,
                                                  corners[i + 1].position)) < kTurnOfReversal;
    if (goesOn)
      continue;
    for (const int index : simplifiedIndices(section, tolerance)) {
      if (index > 0)
        kept.push_back(corners[startOfSection + index]);
    }
    startOfSection = i;
    section = {corners[i].position};
  }
  return kept;
}

std::vector<Corner> withoutZigzagsAndHooks(const std::vector<Corner> &corners, double shortLeg) {
  std::vector<Corner> kept;
  for (const Corner &corner : corners) {
    kept.push_back(corner);
    // Pulling one zigzag together can make another of the leg before it.
    while (kept.size() >= 4 && isZigzag(std::span(kept).last(4), shortLeg)) {
      Corner &from = kept[kept.size() - 3];
      const Corner &to = kept[kept.size() - 2];
      from.position = mix(from.position, to.position, 0.5);
      from.lastPoint = to.lastPoint;
      kept.erase(kept.end() - 2);
    }
    if (kept.size() == 3 && isHook(kept[0], kept[1], kept[2], shortLeg))
      kept.erase(kept.begin() + 1);
  }
  while (kept.size() >= 3 && isHook(kept.back(), kept[kept.size() - 2], kept[kept.size() - 3], shortLeg))
    kept.erase(kept.end() - 2);
  return kept;
}

} // namespace

double shareOfZigzags(const std::vector<Point> &line, double shortLeg) {
  const std::vector<Corner> corners = withoutRepeats(cornerAtEachPoint(line), shortLeg / 1000);
  int zigzags = 0;
  for (std::size_t first = 0; first + 4 <= corners.size(); ++first) {
    if (isZigzag(std::span(corners).subspan(first, 4), shortLeg))
      ++zigzags;
  }
  return zigzags / double(corners.size());
}

std::vector<Corner> findCorners(const std::vector<Point> &line, double tolerance, double shortLeg) {
  const double samePoint = tolerance / 100;
  const std::vector<Corner> distinct = withoutRepeats(cornerAtEachPoint(line), samePoint);
  const std::vector<Corner> simple = withoutRepeats(simplified(distinct, tolerance), samePoint);
  const std::vector<Corner> clean = withoutRepeats(withoutZigzagsAndHooks(simple, shortLeg), samePoint);
  // A tiny round trip may shrink to one point, and then its zigzags are all that there is to follow.
  return clean.size() > 1 ? clean : simple;
}

} // namespace tl
