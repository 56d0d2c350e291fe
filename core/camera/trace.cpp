#include "core/camera/trace.h"

#include <algorithm>

namespace tl {
namespace {

using Fault = InvalidRoute::Fault;

/// Fixes with one time, as from a logger that keeps whole seconds, share the time up to the next.
void spreadRepeatedTimes(std::vector<double> &seconds) {
  for (std::size_t first = 0, next = 0; first < seconds.size(); first = next) {
    while (next < seconds.size() && seconds[next] == seconds[first])
      ++next;
    if (next < seconds.size()) {
      for (std::size_t i = first + 1; i < next; ++i)
        seconds[i] = mix(seconds[first], seconds[next], double(i - first) / double(next - first));
    } else if (first > 0) {
      for (std::size_t i = first; i + 1 < next; ++i)
        seconds[i] = mix(seconds[first - 1], seconds.back(), double(i + 1 - first) / double(next - first));
    }
  }
}

/// With the gaps filled. Many files have 0 for what they do not know.
std::vector<double> altitudesOf(const std::vector<RoutePoint> &points, const std::vector<double> &metres) {
  std::vector<double> altitudes(points.size(), NAN);
  if (std::ranges::none_of(points, [](const RoutePoint &point) {
        return std::isfinite(point.altitude) && point.altitude != 0;
      }))
    return altitudes;
  std::size_t filled = 0;
  for (std::size_t known = 0; known < points.size(); ++known) {
    if (!std::isfinite(points[known].altitude))
      continue;
    const std::size_t last = filled > 0 ? filled - 1 : known;
    for (const double way = metres[known] - metres[last]; filled <= known; ++filled)
      altitudes[filled] = mix(points[known].altitude, points[last].altitude,
                              way > 0 ? (metres[known] - metres[filled]) / way : 0);
  }
  std::fill(altitudes.begin() + std::ptrdiff_t(filled), altitudes.end(), altitudes[filled - 1]);
  return altitudes;
}

} // namespace

Trace::Trace(const Route &route, const Projection &project, const Control &control) {
  const std::vector<RoutePoint> dense = withGreatCircles(route).points;
  double units = 0;
  for (std::size_t i = 0; i < dense.size(); ++i) {
    control.throwIfCancelled();
    points.push_back(project(dense[i].position));
    if (!points.back().isFinite())
      throw InvalidRoute(Fault::OutsideProjection, dense[i].position);
    if (i == 0) {
      seconds.push_back(0);
      metres.push_back(0);
      continue;
    }
    const double leg = metresBetween(dense[i - 1].position, dense[i].position);
    // Across a seam the map jumps, and one half of the leg holds all of the jump.
    if (leg > 0.01 && legLength(i - 1) > 10 * leg * (metres.back() > 0 ? units / metres.back() : 0)) {
      const Point middle = project(alongGeodesic(dense[i - 1].position, dense[i].position, 0.5));
      if (!((middle - mix(points[i - 1], points[i], 0.5)).length() < 0.4 * legLength(i - 1)))
        throw InvalidRoute(Fault::CrossesSeam, dense[i].position);
    }
    metres.push_back(metres.back() + leg);
    units += legLength(i - 1);
    seconds.push_back(route.isRecorded ? dense[i].seconds - dense[0].seconds
                                       : seconds.back() + leg / dense[i - 1].speed);
  }
  if (!(metres.back() > 0.01) || !(units > 0))
    throw InvalidRoute(Fault::NoLength);
  if (!(seconds.back() > 0))
    throw InvalidRoute(Fault::NoDuration);
  if (route.isRecorded)
    spreadRepeatedTimes(seconds);
  unitsPerMetre = units / metres.back();
  altitudes = altitudesOf(dense, metres);
  std::ranges::transform(dense, std::back_inserter(scales), &RoutePoint::scale);
}

double Trace::typicalSpeed(double from, double to) const {
  std::vector<std::pair<double, double>> legs;
  double total = 0;
  const auto first = std::upper_bound(seconds.begin() + 1, seconds.end(), from) - seconds.begin() - 1;
  for (std::size_t leg = first; leg + 1 < points.size() && seconds[leg] < to; ++leg) {
    if (seconds[leg + 1] <= seconds[leg])
      continue;
    const double speed = legLength(leg) / (seconds[leg + 1] - seconds[leg]);
    legs.emplace_back(speed, speed * (std::min(to, seconds[leg + 1]) - std::max(from, seconds[leg])));
    total += legs.back().second;
  }
  std::sort(legs.begin(), legs.end());
  double covered = 0;
  for (const auto &[speed, length] : legs) {
    if (covered += length; covered >= total / 2)
      return speed;
  }
  return 0;
}

} // namespace tl
