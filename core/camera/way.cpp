#include "core/camera/way.h"

#include <algorithm>

namespace tl {
namespace {

/// Where the path is shorter than the way, the traveller makes up for it at no more than so many times its
/// usual pace. More keeps it nearer to the middle of the view, and lets it dart.
constexpr double kMostHaste = 2;

/// The route's corners, and between them the points beside which the camera begins or ends an arc.
std::vector<Path::Vertex> verticesBeside(const Path &path, const std::vector<Corner> &corners) {
  std::vector<Path::Vertex> way{{0, corners.front().position}};
  auto endOfArc = path.endsOfArcs().begin();
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Corner &corner = corners[i];
    const double station = i + 1 == corners.size()
                               ? path.vertices().back().station
                               : mix(path.stations()[corner.first], path.stations()[corner.last], 0.5);
    for (; endOfArc != path.endsOfArcs().end() && *endOfArc < station; ++endOfArc) {
      const Point from = way.back().position;
      const Point leg = corner.position - from;
      const double share = dot(vertexAt(path.vertices(), *endOfArc).position - from, leg) / dot(leg, leg);
      if (share > 0 && share < 1 && *endOfArc > way.back().station)
        way.push_back({*endOfArc, from + leg * share});
    }
    way.push_back({station, corner.position});
  }
  return way;
}

/// Moves stations apart where the traveller would else leap, as through a zigzag that the camera leaves out.
void limitHaste(std::vector<Path::Vertex> &way) {
  const auto legTo = [&](std::size_t i) { return (way[i].position - way[i - 1].position).length(); };
  double length = 0;
  for (std::size_t i = 1; i < way.size(); ++i)
    length += legTo(i);
  const double leastStationsPerUnit = way.back().station / length / kMostHaste;
  for (std::size_t i = 1; i + 1 < way.size(); ++i)
    way[i].station = std::max(way[i].station, way[i - 1].station + leastStationsPerUnit * legTo(i));
  for (std::size_t i = way.size() - 1; i > 1; --i)
    way[i - 1].station = std::min(way[i - 1].station, way[i].station - leastStationsPerUnit * legTo(i));
}

} // namespace

std::vector<Path::Vertex> wayBeside(const Path &path, const std::vector<Corner> &corners) {
  std::vector<Path::Vertex> way = verticesBeside(path, corners);
  limitHaste(way);
  return way;
}

std::vector<Time> timesToFollow(const Camera &way, const std::vector<Keyframe> &keyframes, double tolerance) {
  std::vector<Time> times;
  std::vector<Span> open;
  for (std::size_t i = 1; i < keyframes.size(); ++i)
    open.push_back({keyframes[i - 1].time, keyframes[i].time});
  // As in Douglas-Peucker, a span is split where the way is farthest from a straight run through it.
  while (!open.empty()) {
    const Span span = open.back();
    open.pop_back();
    const Keyframe from{span.start, way.at(double(span.start))};
    const Keyframe to{span.end, way.at(double(span.end))};
    double widestMiss = 0;
    Time widestAt = 0;
    for (auto vertex = std::ranges::upper_bound(way.keyframes(), span.start, {}, &Keyframe::time);
         vertex != way.keyframes().end() && vertex->time < span.end; ++vertex) {
      const double miss = (viewBetween(from, to, double(vertex->time)).centre - vertex->view.centre).length();
      if (miss > widestMiss) {
        widestMiss = miss;
        widestAt = vertex->time;
      }
    }
    if (widestMiss > tolerance) {
      times.push_back(widestAt);
      open.insert(open.end(), {{span.start, widestAt}, {widestAt, span.end}});
    }
  }
  return times;
}

} // namespace tl
