#include "core/camera/trace.h"

#include "core/camera/quantiles.h"

#include <algorithm>

namespace tl {
namespace {

/// A leg or a route of no more metres than this has no length.
constexpr double kNegligibleMetres = 0.01;

/// A logger that keeps whole seconds gives several fixes one time. They are spread over the time up to the
/// next one. At the very end there is no next one, so those are spread over the time since the one before.
void spreadRepeatedTimes(std::vector<double> &seconds) {
  std::size_t first = 0;
  while (first < seconds.size()) {
    std::size_t next = first + 1;
    while (next < seconds.size() && seconds[next] == seconds[first])
      ++next;
    const auto count = double(next - first);
    if (next < seconds.size()) {
      for (std::size_t i = first + 1; i < next; ++i)
        seconds[i] = mix(seconds[first], seconds[next], double(i - first) / count);
    } else if (first > 0) {
      for (std::size_t i = first; i + 1 < next; ++i)
        seconds[i] = mix(seconds[first - 1], seconds.back(), double(i + 1 - first) / count);
    }
    first = next;
  }
}

/// Returns the altitude of each point, with those that are unknown interpolated by distance.
std::vector<double> altitudesOf(const std::vector<RoutePoint> &points, const std::vector<double> &metres) {
  std::vector<double> altitudes(points.size(), NAN);
  // Many files have 0 for what they do not know.
  const auto hasAltitude = [](const RoutePoint &point) {
    return std::isfinite(point.altitude) && point.altitude != 0;
  };
  if (std::ranges::none_of(points, hasAltitude))
    return altitudes;
  std::size_t filled = 0;
  for (std::size_t known = 0; known < points.size(); ++known) {
    if (!std::isfinite(points[known].altitude))
      continue;
    const std::size_t lastKnown = filled > 0 ? filled - 1 : known;
    const double metresApart = metres[known] - metres[lastKnown];
    for (; filled <= known; ++filled) {
      const double shareBack = metresApart > 0 ? (metres[known] - metres[filled]) / metresApart : 0;
      altitudes[filled] = mix(points[known].altitude, points[lastKnown].altitude, shareBack);
    }
  }
  std::fill(altitudes.begin() + std::ptrdiff_t(filled), altitudes.end(), altitudes[filled - 1]);
  return altitudes;
}

/// Where a map is cut open, a leg jumps from one edge to the other. One half of the leg then holds all of the
/// jump, so its true middle lies near one of its ends on the map.
bool crossesSeam(LonLat from, LonLat to, Point fromOnMap, Point toOnMap, const Projection &project) {
  const Point trueMiddle = project(alongGeodesic(from, to, 0.5));
  const bool isNearMiddle =
      (trueMiddle - mix(fromOnMap, toOnMap, 0.5)).length() < 0.4 * (toOnMap - fromOnMap).length();
  return !isNearMiddle;
}

} // namespace

Trace::Trace(const Route &route, const Projection &project, const Control &control) {
  using Fault = InvalidRoute::Fault;
  const std::vector<RoutePoint> dense = withGreatCircles(route).points;
  double mapUnits = 0;
  for (std::size_t i = 0; i < dense.size(); ++i) {
    control.throwIfCancelled();
    const RoutePoint &to = dense[i];
    points.push_back(project(to.position));
    scales.push_back(to.scale);
    if (!points.back().isFinite())
      throw InvalidRoute(Fault::OutsideProjection, to.position);
    if (i == 0) {
      seconds.push_back(0);
      metres.push_back(0);
      continue;
    }
    const RoutePoint &from = dense[i - 1];
    const double legMetres = metresBetween(from.position, to.position);
    // Only a leg that is far longer on the map than those before it suggest is tested for a seam.
    const double unitsPerMetreSoFar = metres.back() > 0 ? mapUnits / metres.back() : 0;
    const bool isSuspect =
        legMetres > kNegligibleMetres && legLength(i - 1) > 10 * legMetres * unitsPerMetreSoFar;
    if (isSuspect && crossesSeam(from.position, to.position, points[i - 1], points[i], project))
      throw InvalidRoute(Fault::CrossesSeam, to.position);
    metres.push_back(metres.back() + legMetres);
    mapUnits += legLength(i - 1);
    seconds.push_back(route.isRecorded ? to.seconds - dense[0].seconds
                                       : seconds.back() + legMetres / from.speed);
  }
  // These tests are negated so that they also refuse a value that is not a number.
  if (!(metres.back() > kNegligibleMetres) || !(mapUnits > 0))
    throw InvalidRoute(Fault::NoLength);
  if (!(seconds.back() > 0))
    throw InvalidRoute(Fault::NoDuration);
  if (route.isRecorded)
    spreadRepeatedTimes(seconds);
  unitsPerMetre = mapUnits / metres.back();
  altitudes = altitudesOf(dense, metres);
}

double Trace::typicalSpeed(double from, double to) const {
  std::vector<DistanceAtSpeed> legs;
  const std::size_t firstLeg =
      std::upper_bound(seconds.begin() + 1, seconds.end(), from) - seconds.begin() - 1;
  for (std::size_t leg = firstLeg; leg + 1 < points.size() && seconds[leg] < to; ++leg) {
    if (seconds[leg + 1] <= seconds[leg])
      continue;
    const double speed = legLength(leg) / (seconds[leg + 1] - seconds[leg]);
    const double secondsWithin = std::min(to, seconds[leg + 1]) - std::max(from, seconds[leg]);
    legs.push_back({.speed = speed, .distance = speed * secondsWithin});
  }
  return medianSpeedOf(std::move(legs));
}

} // namespace tl
