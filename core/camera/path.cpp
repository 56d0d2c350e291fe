#include "core/camera/path.h"

#include <algorithm>

namespace tl {

Path::Path(const std::vector<Point> &line, const std::vector<Corner> &corners, const Rounding &rounding) {
  const Point first = corners[1].position - corners[0].position;
  mVertices.push_back({0, corners[0].position, degrees(std::atan2(first.x, first.y))});
  std::vector<Arc> arcs{{}};
  for (std::size_t i = 1; i + 1 < corners.size(); ++i)
    arcs.push_back(addArc(corners[i - 1].position, corners[i].position, corners[i + 1].position,
                          rounding.longestTangent[corners[i].first], rounding));
  addVertex(corners.back().position, mVertices.back().heading);
  arcs.push_back({0, mVertices.back().station, mVertices.back().station});
  placePoints(line, corners, arcs);
}

void Path::addVertex(Point position, double heading) {
  const Vertex &last = mVertices.back();
  mVertices.push_back({last.station + (position - last.position).length(), position, heading});
}

Path::Arc Path::addArc(Point before, Point corner, Point after, double longestTangent,
                       const Rounding &rounding) {
  const Point in = corner - before;
  const double turn = turnAt(before, corner, after);
  const double half = radians(std::clamp(std::abs(turn), 1e-6, 180 - 1e-6)) / 2;
  const double tangent = std::min({in.length() / 2, (after - corner).length() / 2, longestTangent,
                                   rounding.largestCut / std::tan(half / 2)});
  const double radius = tangent / std::tan(half);
  const Point forward = in * (1 / in.length());
  const Point inward = Point{forward.y, -forward.x} * (turn < 0 ? -1 : 1);
  const Point start = corner - forward * tangent;
  const double heading = mVertices.back().heading;
  // Two arcs that share a leg can meet in its middle.
  if ((start - mVertices.back().position).length() > rounding.flatness / 1000)
    addVertex(start, heading);
  const double from = mVertices.back().station;

  const double widestStep = std::min(radians(30), std::sqrt(8 * rounding.flatness / radius));
  const int steps = int(std::ceil(2 * half / widestStep));
  for (int step = 1; step <= steps; ++step) {
    const double angle = 2 * half * step / steps;
    const double sag = 2 * std::pow(std::sin(angle / 2), 2);
    addVertex(start + forward * (radius * std::sin(angle)) + inward * (radius * sag),
              heading + turn * step / steps);
  }
  mEndsOfArcs.insert(mEndsOfArcs.end(), {from, mVertices.back().station});
  return {tangent, from, mVertices.back().station};
}

void Path::placePoints(const std::vector<Point> &line, const std::vector<Corner> &corners,
                       const std::vector<Arc> &arcs) {
  mStations.resize(line.size());
  for (std::size_t i = 0; i + 1 < corners.size(); ++i) {
    const Point leg = corners[i + 1].position - corners[i].position;
    const double length = leg.length();
    const Arc &behind = arcs[i];
    const Arc &ahead = arcs[i + 1];
    const auto stationAt = [&](double along) {
      if (along < behind.tangent)
        return mix(behind.from, behind.to, 0.5 + 0.5 * along / behind.tangent);
      if (length - along < ahead.tangent)
        return mix(ahead.to, ahead.from, 0.5 + 0.5 * (length - along) / ahead.tangent);
      return behind.to + along - behind.tangent;
    };
    for (int point = corners[i].first; point < corners[i + 1].first; ++point) {
      const double along =
          point <= corners[i].last ? 0 : dot(line[point] - corners[i].position, leg) / length;
      mStations[point] = stationAt(std::clamp(along, 0.0, length));
    }
  }
  std::fill(mStations.begin() + corners.back().first, mStations.end(), mVertices.back().station);

  // Noise runs back and forth. Halfway between the farthest so far and the nearest to come never does.
  std::vector<double> nearest = mStations;
  for (std::size_t i = nearest.size() - 1; i-- > 0;)
    nearest[i] = std::min(nearest[i], nearest[i + 1]);
  double farthest = 0;
  for (std::size_t i = 0; i < mStations.size(); ++i) {
    farthest = std::max(farthest, mStations[i]);
    mStations[i] = (farthest + nearest[i]) / 2;
  }
}

Path::Vertex vertexAt(const std::vector<Path::Vertex> &vertices, double station) {
  const auto next =
      std::partition_point(vertices.begin() + 1, vertices.end(),
                           [&](const Path::Vertex &vertex) { return vertex.station <= station; });
  if (next == vertices.end())
    return vertices.back();
  const Path::Vertex &from = *(next - 1);
  const double share = (station - from.station) / (next->station - from.station);
  return {station, mix(from.position, next->position, share), mix(from.heading, next->heading, share)};
}

} // namespace tl
