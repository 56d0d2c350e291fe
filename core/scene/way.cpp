#include "core/scene/way.h"

namespace tl {
namespace {

/// A traveller goes along a line if their directions differ by less than 30 degrees.
constexpr double kLeastCosineAlong = 0.866;

Envelope envelopeOf(Point a, Point b) {
  Envelope envelope;
  envelope.include(a);
  envelope.include(b);
  return envelope;
}

/// Returns how far along a segment its nearest point to another lies, from 0 to 1.
double shareNearest(Point point, Point from, Point to) {
  return std::clamp(dot(point - from, to - from) / dot(to - from, to - from), 0.0, 1.0);
}

double distanceToSegment(Point point, Point from, Point to) {
  return (point - mix(from, to, shareNearest(point, from, to))).length();
}

} // namespace

std::vector<Way::Leg> Way::legsOf(const std::vector<Fix> &fixes) {
  std::vector<Leg> legs;
  for (std::size_t i = 1; i < fixes.size(); ++i) {
    // A step that takes a single millisecond is a cut, in which nothing is travelled.
    if (fixes[i].position != fixes[i - 1].position && fixes[i].time - fixes[i - 1].time > 1)
      legs.push_back({.from = fixes[i - 1], .to = fixes[i]});
  }
  return legs;
}

std::vector<Envelope> Way::envelopesOf(const std::vector<Leg> &legs) {
  std::vector<Envelope> envelopes;
  envelopes.reserve(legs.size());
  for (const Leg &leg : legs)
    envelopes.push_back(envelopeOf(leg.from.position, leg.to.position));
  return envelopes;
}

Way::Way(const std::vector<Fix> &fixes) : mLegs(legsOf(fixes)), mIndex(envelopesOf(mLegs)) {}

double Way::distanceTo(Point point, double farthest) const {
  double nearest = farthest;
  for (const int leg : mIndex.find(envelopeOf(point, point).grown(farthest)))
    nearest = std::min(nearest, distanceToSegment(point, mLegs[leg].from.position, mLegs[leg].to.position));
  return nearest;
}

SpanSet Way::whenAlong(std::span<const Point> line, double tolerance) const {
  std::vector<Span> times;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point start = line[i - 1];
    const Point end = line[i];
    for (const int index : mIndex.find(envelopeOf(start, end).grown(tolerance))) {
      const Fix &from = mLegs[index].from;
      const Fix &to = mLegs[index].to;
      const Point heading = to.position - from.position;
      if (!(std::abs(dot(heading, end - start)) >
            kLeastCosineAlong * heading.length() * (end - start).length()))
        continue;
      const double first = shareNearest(start, from.position, to.position);
      const double last = shareNearest(end, from.position, to.position);
      if (distanceToSegment(mix(from.position, to.position, (first + last) / 2), start, end) > tolerance)
        continue;
      const auto timeAt = [&](double share) {
        return from.time + std::llround(share * double(to.time - from.time));
      };
      times.push_back({timeAt(std::min(first, last)), timeAt(std::max(first, last))});
    }
  }
  return merged(std::move(times));
}

bool Way::runsThrough(const TurnedBox &box, Time until) const {
  const Box bounds = box.bounds();
  return std::ranges::any_of(
      mIndex.find(envelopeOf({bounds.left, bounds.bottom}, {bounds.right(), bounds.top()})), [&](int index) {
        const auto &[from, to] = mLegs[index];
        if (until <= from.time)
          return false;
        const double travelled = std::min(1.0, double(until - from.time) / double(to.time - from.time));
        const Point run = to.position - from.position;
        return box.overlaps({.centre = from.position + run * (travelled / 2),
                             .size = {run.length() * travelled, 0},
                             .along = run * (1 / run.length())});
      });
}

} // namespace tl
