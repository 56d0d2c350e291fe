#include "core/camera/corners.h"

#include "core/geometry/geos.h"

#include <algorithm>

namespace tl {
namespace {

/// Degrees that a camera would turn for nothing.
constexpr double kWastedTurn = 40;

bool isTangle(Point before, Point from, Point to, Point after, double shortLeg) {
  if ((to - from).length() >= shortLeg)
    return false;
  const double first = turnAt(before, from, to);
  const double second = turnAt(from, to, after);
  return std::abs(first) + std::abs(second) - std::abs(std::remainder(first + second, 360)) > kWastedTurn;
}

std::vector<Corner> withoutRepeats(const std::vector<Corner> &corners, double distance) {
  std::vector<Corner> kept;
  for (const Corner &corner : corners) {
    if (!kept.empty() && (corner.position - kept.back().position).length() <= distance)
      kept.back().last = corner.last;
    else
      kept.push_back(corner);
  }
  return kept;
}

std::vector<Corner> everyPoint(const std::vector<Point> &line, double distance) {
  std::vector<Corner> corners(line.size());
  for (int i = 0; i < int(line.size()); ++i)
    corners[i] = {line[i], i, i};
  return withoutRepeats(corners, distance);
}

/// Douglas-Peucker between the reversals, which it would lose where a route runs back along itself.
std::vector<Corner> simplified(const std::vector<Corner> &corners, double tolerance) {
  std::vector<Corner> kept{corners.front()};
  std::vector<Point> run{corners.front().position};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    run.push_back(corners[i].position);
    if (i + 1 < corners.size() &&
        std::abs(turnAt(corners[i - 1].position, run.back(), corners[i + 1].position)) < 120)
      continue;
    for (const int index : simplifiedIndices(run, tolerance)) {
      if (index > 0)
        kept.push_back(corners[i + 1 - run.size() + index]);
    }
    run = {corners[i].position};
  }
  return withoutRepeats(kept, tolerance / 100);
}

std::vector<Corner> untangled(const std::vector<Corner> &corners, double shortLeg) {
  std::vector<Corner> kept;
  const auto at = [&](std::size_t fromBack) { return kept[kept.size() - 1 - fromBack].position; };
  const auto isStub = [&](Point end, Point corner, Point next) {
    return (corner - end).length() < shortLeg && std::abs(turnAt(end, corner, next)) > kWastedTurn;
  };
  for (const Corner &corner : corners) {
    kept.push_back(corner);
    while (kept.size() >= 4 && isTangle(at(3), at(2), at(1), at(0), shortLeg)) {
      Corner &merged = kept[kept.size() - 3];
      merged = {mix(at(2), at(1), 0.5), merged.first, kept[kept.size() - 2].last};
      kept.erase(kept.end() - 2);
    }
    if (kept.size() == 3 && isStub(at(2), at(1), at(0)))
      kept.erase(kept.end() - 2);
  }
  while (kept.size() >= 3 && isStub(at(0), at(1), at(2)))
    kept.erase(kept.end() - 2);
  return kept;
}

} // namespace

double shareOfTangles(const std::vector<Point> &line, double shortLeg) {
  const std::vector<Corner> c = everyPoint(line, shortLeg / 1000);
  int tangles = 0;
  for (std::size_t i = 3; i < c.size(); ++i)
    tangles +=
        isTangle(c[i - 3].position, c[i - 2].position, c[i - 1].position, c[i].position, shortLeg) ? 1 : 0;
  return tangles / double(c.size());
}

std::vector<Corner> findCorners(const std::vector<Point> &line, double tolerance, double shortLeg) {
  const std::vector<Corner> corners = simplified(everyPoint(line, tolerance / 100), tolerance);
  const std::vector<Corner> clean = withoutRepeats(untangled(corners, shortLeg), tolerance / 100);
  return clean.size() > 1 ? clean : corners;
}

} // namespace tl
