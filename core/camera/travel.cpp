#include "core/camera/travel.h"

namespace tl {
namespace {

View headingUpAt(const RoundedRoute::Vertex &vertex) {
  return {.centre = vertex.position, .rotation = -vertex.heading};
}

/// Adds a keyframe before the time `end`. Several may fall into one millisecond. Then the first and the last
/// of them are kept, a millisecond apart, so that a sharp turn stays sharp.
void addKeyframeBefore(Time end, Keyframe keyframe, std::vector<Keyframe> &keyframes) {
  keyframe.time = std::min(keyframe.time, end - 1);
  if (!keyframes.empty() && keyframe.time == keyframes.back().time && keyframe.time + 1 < end)
    ++keyframe.time;
  if (keyframes.empty() || keyframe.time > keyframes.back().time)
    keyframes.push_back(keyframe);
  else if (keyframes.size() > 1)
    keyframes.back().view = keyframe.view;
}

} // namespace

std::vector<Keyframe> travelAlong(const std::vector<RoundedRoute::Vertex> &vertices,
                                  const std::vector<RouteProgress> &progress, TimeLapse timeLapse) {
  std::vector<Keyframe> keyframes;
  const Time end = std::max<Time>(1, timeLapse.filmTimeOf(progress.back().seconds));
  const auto add = [&](double seconds, const RoundedRoute::Vertex &vertex) {
    addKeyframeBefore(end, {.time = timeLapse.filmTimeOf(seconds), .view = headingUpAt(vertex)}, keyframes);
  };
  auto vertex = vertices.begin();
  for (std::size_t i = 0; i + 1 < progress.size(); ++i) {
    const RouteProgress &from = progress[i];
    const RouteProgress &to = progress[i + 1];
    add(from.seconds, vertexAt(vertices, from.distance));
    for (; vertex != vertices.end() && vertex->distance < to.distance; ++vertex) {
      if (vertex->distance > from.distance) {
        const double share = (vertex->distance - from.distance) / (to.distance - from.distance);
        add(mix(from.seconds, to.seconds, share), *vertex);
      }
    }
  }
  keyframes.push_back({.time = end, .view = headingUpAt(vertices.back())});
  return keyframes;
}

} // namespace tl
