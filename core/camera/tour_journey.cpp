#include "core/camera/tour_journey.h"

#include "core/camera/flight.h"

namespace tl {
namespace {

/// An arc rises above its chord by this share of the chord's length. With over a quarter, the traveller would
/// leave a wide frame in the middle of a flight.
constexpr double kRiseOfArc = 0.14;

/// Returns how much of its way a flight has come at a time, from 0 to 1.
double shareFlown(const Camera &camera, Span flight, Time time) {
  const View from = camera.at(double(flight.start));
  const View to = camera.at(double(flight.end));
  const View now = camera.at(double(time));
  const Point pan = to.centre - from.centre;
  if (pan.length() > std::min(from.pixelSize, to.pixelSize))
    return std::clamp(dot(now.centre - from.centre, pan) / dot(pan, pan), 0.0, 1.0);
  // Where the camera zooms without panning, the traveller goes as far as the zoom has, which keeps it in
  // view.
  const double zoom = to.pixelSize - from.pixelSize;
  if (std::abs(zoom) > 1e-3 * from.pixelSize)
    return std::clamp((now.pixelSize - from.pixelSize) / zoom, 0.0, 1.0);
  return ease(double(time - flight.start) / double(flight.length()));
}

/// An arc bows to the north, as a flight's does on most maps. With `bowsSouth` it takes the other side.
Point onArc(Point from, Point to, double share, bool bowsSouth) {
  const Point chord = to - from;
  const bool bowsLeft = (chord.x > 0 || (chord.x == 0 && chord.y > 0)) != bowsSouth;
  const Point aside = Point{-chord.y, chord.x} * (bowsLeft ? 1 : -1);
  return mix(from, to, share) + aside * (4 * kRiseOfArc * share * (1 - share));
}

} // namespace

Journey journeyOfTour(const Tour &tour, const std::vector<Point> &places) {
  Journey journey;
  journey.reserve(tour.camera.keyframes().size());
  std::size_t stop = 0;
  for (const Keyframe &keyframe : tour.camera.keyframes()) {
    while (stop + 1 < places.size() && tour.holds[stop + 1].start <= keyframe.time)
      ++stop;
    Point position = places[stop];
    if (stop + 1 < places.size() && keyframe.time > tour.holds[stop].end && places[stop + 1] != position) {
      const Span flight{tour.holds[stop].end, tour.holds[stop + 1].start};
      // The way back would else lie on the way there, and never be seen to grow.
      const bool returns = stop > 0 && places[stop - 1] == places[stop + 1];
      position = onArc(position, places[stop + 1], shareFlown(tour.camera, flight, keyframe.time), returns);
    }
    journey.push_back({.time = keyframe.time, .traveller = {.position = position}});
  }
  return journey;
}

} // namespace tl
