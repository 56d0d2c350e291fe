#include "core/camera/rounded_route.h"

#include <algorithm>

namespace tl {
namespace {

/// One chord stands for at most this many degrees of an arc, however small that is.
constexpr double kMostDegreesPerChord = 30;

/// Noise runs back and forth. This replaces each value by the mean of the greatest so far and the least to
/// come, which never falls.
void makeMonotone(std::vector<double> &values) {
  std::vector<double> leastToCome = values;
  for (std::size_t i = values.size() - 1; i > 0; --i)
    leastToCome[i - 1] = std::min(leastToCome[i - 1], leastToCome[i]);
  double greatestSoFar = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    greatestSoFar = std::max(greatestSoFar, values[i]);
    values[i] = (greatestSoFar + leastToCome[i]) / 2;
  }
}

} // namespace

RoundedRoute::RoundedRoute(const std::vector<Point> &line, const std::vector<Corner> &corners,
                           const Rounding &rounding) {
  const Point firstLeg = corners[1].position - corners[0].position;
  mVertices.push_back({.distance = 0,
                       .position = corners[0].position,
                       .heading = degrees(std::atan2(firstLeg.x, firstLeg.y))});
  // The two ends get arcs of no length, so that there is one for each corner.
  std::vector<Arc> arcs{Arc()};
  for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
    arcs.push_back(addArc(corners[i - 1].position, corners[i].position, corners[i + 1].position,
                          rounding.longestTangent[corners[i].firstPoint], rounding));
  }
  addVertex(corners.back().position, mVertices.back().heading);
  arcs.push_back({.tangent = 0, .fromDistance = length(), .toDistance = length()});
  findDistancesOfPoints(line, corners, arcs);
}

void RoundedRoute::addVertex(Point position, double heading) {
  const double distance = length() + (position - mVertices.back().position).length();
  mVertices.push_back({.distance = distance, .position = position, .heading = heading});
}

RoundedRoute::Arc RoundedRoute::addArc(Point before, Point corner, Point after, double longestTangent,
                                       const Rounding &rounding) {
  const Point legIn = corner - before;
  const double turn = turnAt(before, corner, after);
  // With no turn or a full reversal, the radius would be infinite or 0.
  const double halfTurn = radians(std::clamp(std::abs(turn), 1e-6, 180 - 1e-6)) / 2;
  const double tangent = std::min({legIn.length() / 2, (after - corner).length() / 2, longestTangent,
                                   rounding.largestCut / std::tan(halfTurn / 2)});
  const double radius = tangent / std::tan(halfTurn);
  const Point forward = legIn * (1 / legIn.length());
  const Point inward = Point{forward.y, -forward.x} * (turn < 0 ? -1 : 1);
  const Point start = corner - forward * tangent;
  const double heading = mVertices.back().heading;
  // Two arcs that share a leg can meet in its middle, and then no straight part lies between them.
  if ((start - mVertices.back().position).length() > rounding.flatness / 1000)
    addVertex(start, heading);
  const double fromDistance = length();

  const double widestAngle =
      std::min(radians(kMostDegreesPerChord), std::sqrt(8 * rounding.flatness / radius));
  const int chords = int(std::ceil(2 * halfTurn / widestAngle));
  for (int chord = 1; chord <= chords; ++chord) {
    const double angle = 2 * halfTurn * chord / chords;
    // This is 1 - cos(angle), in a form that keeps its digits at small angles.
    const double versine = 2 * std::pow(std::sin(angle / 2), 2);
    addVertex(start + forward * (radius * std::sin(angle)) + inward * (radius * versine),
              heading + turn * chord / chords);
  }
  mEndsOfArcs.insert(mEndsOfArcs.end(), {fromDistance, length()});
  return {.tangent = tangent, .fromDistance = fromDistance, .toDistance = length()};
}

/// Each point is projected onto its leg. The parts of the leg that are cut off are spread evenly over their
/// halves of the arcs, so a corner itself gets the middle of its arc.
void RoundedRoute::findDistancesOfPoints(const std::vector<Point> &line, const std::vector<Corner> &corners,
                                         const std::vector<Arc> &arcs) {
  mDistanceOfPoint.assign(line.size(), length());
  for (std::size_t i = 0; i + 1 < corners.size(); ++i) {
    const Corner &corner = corners[i];
    const Point leg = corners[i + 1].position - corner.position;
    const double legLength = leg.length();
    const Arc &behind = arcs[i];
    const Arc &ahead = arcs[i + 1];
    const auto distanceAt = [&](double alongLeg) {
      if (alongLeg < behind.tangent)
        return mix(behind.fromDistance, behind.toDistance, 0.5 + 0.5 * alongLeg / behind.tangent);
      if (legLength - alongLeg < ahead.tangent)
        return mix(ahead.toDistance, ahead.fromDistance, 0.5 + 0.5 * (legLength - alongLeg) / ahead.tangent);
      return behind.toDistance + alongLeg - behind.tangent;
    };
    for (int point = corner.firstPoint; point < corners[i + 1].firstPoint; ++point) {
      const double alongLeg =
          point <= corner.lastPoint ? 0 : dot(line[point] - corner.position, leg) / legLength;
      mDistanceOfPoint[point] = distanceAt(std::clamp(alongLeg, 0.0, legLength));
    }
  }
  makeMonotone(mDistanceOfPoint);
}

RoundedRoute::Vertex vertexAt(const std::vector<RoundedRoute::Vertex> &vertices, double distance) {
  const auto next = std::ranges::upper_bound(vertices.begin() + 1, vertices.end(), distance, {},
                                             &RoundedRoute::Vertex::distance);
  if (next == vertices.end())
    return vertices.back();
  const RoundedRoute::Vertex &from = *(next - 1);
  const double share = (distance - from.distance) / (next->distance - from.distance);
  return {.distance = distance,
          .position = mix(from.position, next->position, share),
          .heading = mix(from.heading, next->heading, share)};
}

} // namespace tl
