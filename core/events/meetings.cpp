#include "core/events/meetings.h"

#include "core/events/span_finder.h"

namespace tl {
namespace {

/// Shapes that turn with the map meet at some zooms, whatever the turn. This is a range of pixels for one map
/// unit.
struct Zooms {
  double least = 0;
  double most = HUGE_VAL;

  /// On an axis, the shadow of something from `low` to `high` map units meets one from `from` to `to` pixels.
  void requireOverlap(double low, double high, double from, double to) {
    requireBelow(low, to - kTouch);
    requireBelow(-high, -from - kTouch);
  }
  void requireBelow(double mapUnits, double pixels) {
    if (mapUnits > 0)
      most = std::min(most, pixels / mapUnits);
    else if (mapUnits < 0)
      least = std::max(least, pixels / mapUnits);
    else if (pixels <= 0)
      most = 0;
  }
};

SpanSet whenAt(const KeyframeTree &tree, std::vector<Zooms> ranges, Span window) {
  std::erase_if(ranges, [](Zooms zooms) { return zooms.most <= zooms.least; });
  std::ranges::sort(ranges, {}, &Zooms::least);
  SpanSet found;
  for (auto next = ranges.begin(); next != ranges.end();) {
    Zooms zooms = *next;
    for (; next != ranges.end() && next->least <= zooms.most; ++next)
      zooms.most = std::max(zooms.most, next->most);
    static const Track kAnywhere;
    found = united(std::move(found),
                   spansWhere(tree, InsideScaleRange{1 / zooms.most, 1 / std::max(zooms.least, 1e-100)},
                              kAnywhere, &kAnywhere, {&window, 1}));
  }
  return found;
}

SpanSet whenRibbonsMeet(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                        Span window) {
  const Point offset = second.anchor.at(0) - first.anchor.at(0);
  std::vector<Zooms> ranges;
  for (const TurnedBox &a : first.ribbon) {
    for (const TurnedBox &b : second.ribbon) {
      Zooms &zooms = ranges.emplace_back();
      for (const Point axis : {a.along, a.across(), b.along, b.across()}) {
        const double middle = dot(a.centre - b.centre, axis);
        const double radius = a.radiusOn(axis) + b.radiusOn(axis);
        zooms.requireOverlap(dot(offset, axis), dot(offset, axis), middle - radius, middle + radius);
      }
    }
  }
  return whenAt(tree, std::move(ranges), window);
}

SpanSet whenRibbonIsCrossed(const KeyframeTree &tree, const Footprint &footprint, double margin, Point from,
                            Point to, Span window) {
  const Point run = to - from;
  const Point normal = from == to ? Point{1, 0} : Point{-run.y, run.x} * (1 / run.length());
  std::vector<Zooms> ranges;
  for (const TurnedBox &piece : footprint.ribbon) {
    Zooms &zooms = ranges.emplace_back();
    for (const Point axis : {piece.along, piece.across(), normal}) {
      const auto [low, high] =
          std::minmax({dot(from - footprint.anchor.at(0), axis), dot(to - footprint.anchor.at(0), axis)});
      const double radius = piece.grown(margin).radiusOn(axis);
      zooms.requireOverlap(low, high, dot(piece.centre, axis) - radius, dot(piece.centre, axis) + radius);
    }
  }
  return whenAt(tree, std::move(ranges), window);
}

} // namespace

Ribbon::Ribbon(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows)
    : mTree(tree), mAnchor(footprint.anchor) {
  for (const TurnedBox &piece : footprint.ribbon) {
    for (const Point signs : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
      SpanSet spans = spansWhere(tree, Faces{piece.along, signs * (1 / std::numbers::sqrt2), 0.707106781},
                                 mAnchor, &mAnchor, windows);
      if (!spans.empty())
        mHeadings.push_back({&piece, signs, std::move(spans)});
    }
  }
}

SpanSet Ribbon::whenMeeting(const Box &box, const Track *origin) const {
  SpanSet found;
  for (const auto &[piece, signs, spans] : mHeadings) {
    const SpanSet met = spansWhere(mTree, MeetsTurned(*piece, box, signs), mAnchor, origin,
                                   found.empty() ? spans : without(spans, found));
    found = met.empty() ? std::move(found) : united(std::move(found), met);
  }
  return found;
}

SpanSet whenRibbonMeets(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                        Span window) {
  if (first.turns() && second.turns())
    return whenRibbonsMeet(tree, first, second, window);
  const SpanSet near = spansWhere(tree, InsideBox::overlap(first.hull(), second.hull()), first.anchor,
                                  &second.anchor, {&window, 1});
  const Footprint &upright = first.turns() ? second : first;
  return Ribbon(tree, first.turns() ? first : second, near).whenMeeting(upright.hull(), &upright.anchor);
}

SpanSet whenOnScreenArea(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                         const Box &area, std::span<const Span> windows) {
  const SpanSet spans = spansWhere(tree, InsideBox::overlap(box, area), footprint.anchor, nullptr, windows);
  return footprint.turns() ? Ribbon(tree, footprint, spans).whenMeeting(area, nullptr) : spans;
}

SpanSet whenCrossed(const KeyframeTree &tree, const Footprint &footprint, const Box &box, double margin,
                    std::array<Point, 2> segment, Span window) {
  const auto [from, to] = segment;
  if (footprint.turns())
    return whenRibbonIsCrossed(tree, footprint, margin, from, to, window);
  const Box grown = box.grown(margin - kTouch);
  const Track origin(from);
  if (from == to)
    return spansWhere(tree, InsideBox::overlap(grown, {}, {}), footprint.anchor, &origin, {&window, 1});
  SpanSet found;
  for (const bool rightward : {false, true}) {
    for (const bool upward : {false, true})
      found = united(std::move(found), spansWhere(tree, MeetsSegment{grown, to - from, rightward, upward},
                                                  footprint.anchor, &origin, {&window, 1}));
  }
  return found;
}

} // namespace tl
