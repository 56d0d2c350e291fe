#include "core/camera/traveller_line.h"

#include <algorithm>

namespace tl {
namespace {

/// Where the camera takes a short cut, the traveller catches up at no more than so many times its usual pace.
/// More would keep it nearer to the middle of the view, and let it dart.
constexpr double kMostHaste = 2;

/// Returns the route's corners, and between them the points beside which the camera begins or ends an arc.
std::vector<RoundedRoute::Vertex> verticesBeside(const RoundedRoute &rounded,
                                                 const std::vector<Corner> &corners) {
  std::vector<RoundedRoute::Vertex> line{{.distance = 0, .position = corners.front().position}};
  auto endOfArc = rounded.endsOfArcs().begin();
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Corner &corner = corners[i];
    const double distance = i + 1 == corners.size() ? rounded.length()
                                                    : mix(rounded.distanceOfPoint(corner.firstPoint),
                                                          rounded.distanceOfPoint(corner.lastPoint), 0.5);
    for (; endOfArc != rounded.endsOfArcs().end() && *endOfArc < distance; ++endOfArc) {
      const Point from = line.back().position;
      const Point leg = corner.position - from;
      const double share = dot(vertexAt(rounded.vertices(), *endOfArc).position - from, leg) / dot(leg, leg);
      if (share > 0 && share < 1 && *endOfArc > line.back().distance)
        line.push_back({.distance = *endOfArc, .position = from + leg * share});
    }
    line.push_back({.distance = distance, .position = corner.position});
  }
  return line;
}

/// Moves the distances apart where the traveller would otherwise leap, as through a zigzag that the camera
/// leaves out. The first pass pushes vertices later, and the second takes back what ran past the end.
void limitHaste(std::vector<RoundedRoute::Vertex> &line) {
  const auto legTo = [&](std::size_t i) { return (line[i].position - line[i - 1].position).length(); };
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i)
    length += legTo(i);
  const double leastDistancePerUnit = line.back().distance / length / kMostHaste;
  for (std::size_t i = 1; i + 1 < line.size(); ++i)
    line[i].distance = std::max(line[i].distance, line[i - 1].distance + leastDistancePerUnit * legTo(i));
  for (std::size_t i = line.size() - 1; i > 1; --i)
    line[i - 1].distance = std::min(line[i - 1].distance, line[i].distance - leastDistancePerUnit * legTo(i));
}

/// How far the traveller is from where a straight run would have it, and when.
struct Deviation {
  double mapUnits = 0;
  Time time = 0;
};

Deviation largestDeviationIn(Span span, const Camera &onTraveller) {
  const Keyframe from{.time = span.start, .view = onTraveller.at(double(span.start))};
  const Keyframe to{.time = span.end, .view = onTraveller.at(double(span.end))};
  Deviation largest;
  auto vertex = std::ranges::upper_bound(onTraveller.keyframes(), span.start, {}, &Keyframe::time);
  for (; vertex != onTraveller.keyframes().end() && vertex->time < span.end; ++vertex) {
    const double mapUnits =
        (viewBetween(from, to, double(vertex->time)).centre - vertex->view.centre).length();
    if (mapUnits > largest.mapUnits)
      largest = {.mapUnits = mapUnits, .time = vertex->time};
  }
  return largest;
}

} // namespace

std::vector<RoundedRoute::Vertex> travellerLineBeside(const RoundedRoute &rounded,
                                                      const std::vector<Corner> &corners) {
  std::vector<RoundedRoute::Vertex> line = verticesBeside(rounded, corners);
  limitHaste(line);
  return line;
}

std::vector<Time> timesToFollow(const Camera &onTraveller, const std::vector<Keyframe> &keyframes,
                                double tolerance) {
  std::vector<Time> times;
  std::vector<Span> unchecked;
  for (std::size_t i = 1; i < keyframes.size(); ++i)
    unchecked.push_back({keyframes[i - 1].time, keyframes[i].time});
  // As in the Douglas-Peucker method, a span is split where the deviation is largest.
  while (!unchecked.empty()) {
    const Span span = unchecked.back();
    unchecked.pop_back();
    const Deviation deviation = largestDeviationIn(span, onTraveller);
    if (deviation.mapUnits > tolerance) {
      times.push_back(deviation.time);
      unchecked.push_back({span.start, deviation.time});
      unchecked.push_back({deviation.time, span.end});
    }
  }
  return times;
}

} // namespace tl
