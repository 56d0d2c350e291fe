#include "core/events/shape_overlaps.h"

#include "core/events/span_finder.h"
#include "core/events/tilted_shapes.h"

namespace tl {
namespace {

/// The projection of a shape onto an axis.
struct Projected {
  double low = 0;
  double high = 0;

  static Projected around(double middle, double radius) {
    return {.low = middle - radius, .high = middle + radius};
  }
};

/// A range of zooms, in pixels per map unit. Two things that both turn with the map keep their angle to each
/// other, so only the zoom decides whether they overlap. Each separating axis narrows the range.
struct OverlappingZooms {
  double least = 0;
  double most = HUGE_VAL;

  bool empty() const { return most <= least; }

  /// Keeps the zooms at which a projection in map units overlaps one in pixels.
  void requireOverlap(Projected mapUnits, Projected pixels) {
    requireBelow(mapUnits.low, pixels.high - kTouch);
    requireBelow(-mapUnits.high, -pixels.low - kTouch);
  }

  /// Keeps the zooms at which `mapUnits × zoom < pixels`.
  void requireBelow(double mapUnits, double pixels) {
    if (mapUnits > 0)
      most = std::min(most, pixels / mapUnits);
    else if (mapUnits < 0)
      least = std::max(least, pixels / mapUnits);
    else if (pixels <= 0)
      most = 0;
  }
};

SpanSet whenAtAnyOfZooms(const KeyframeTree &tree, std::vector<OverlappingZooms> ranges, Span window) {
  std::erase_if(ranges, std::mem_fn(&OverlappingZooms::empty));
  std::ranges::sort(ranges, {}, &OverlappingZooms::least);
  SpanSet found;
  auto next = ranges.begin();
  while (next != ranges.end()) {
    // Ranges that overlap are searched as one.
    OverlappingZooms zooms = *next;
    while (next != ranges.end() && next->least <= zooms.most) {
      zooms.most = std::max(zooms.most, next->most);
      ++next;
    }
    const InsideScaleRange range{.minPixelSize = 1 / zooms.most,
                                 .maxPixelSize = 1 / std::max(zooms.least, 1 / kHugePixelSize)};
    found = united(std::move(found), spansInScaleRange(tree, range, {&window, 1}));
  }
  return found;
}

SpanSet whenTwoTurningLabelsOverlap(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                                    Span window) {
  const MapPoint offset = second.anchor.mapPointAt(0) - first.anchor.mapPointAt(0);
  std::vector<OverlappingZooms> ranges;
  for (const TurnedBox &a : first.ribbon) {
    for (const TurnedBox &b : second.ribbon) {
      OverlappingZooms zooms;
      for (const Point axis : {a.along, a.across(), b.along, b.across()}) {
        const Projected overlappingOffsets =
            Projected::around(dot(a.centre - b.centre, axis), a.radiusOn(axis) + b.radiusOn(axis));
        zooms.requireOverlap({.low = offset.along(axis), .high = offset.along(axis)}, overlappingOffsets);
      }
      ranges.push_back(zooms);
    }
  }
  return whenAtAnyOfZooms(tree, std::move(ranges), window);
}

SpanSet whenTurningLabelIsCrossed(const KeyframeTree &tree, const Footprint &footprint, double margin,
                                  MapSegment segment, Span window) {
  const MapPoint run = segment.to - segment.from;
  const Point normal = segment.from == segment.to ? Point{1, 0} : MapPoint(-run.y, run.x).direction();
  const MapPoint from = segment.from - footprint.anchor.mapPointAt(0);
  const MapPoint to = segment.to - footprint.anchor.mapPointAt(0);
  std::vector<OverlappingZooms> ranges;
  for (const TurnedBox &piece : footprint.ribbon) {
    OverlappingZooms zooms;
    for (const Point axis : {piece.along, piece.across(), normal}) {
      const Projected ofSegment{.low = std::min(from.along(axis), to.along(axis)),
                                .high = std::max(from.along(axis), to.along(axis))};
      zooms.requireOverlap(ofSegment,
                           Projected::around(dot(piece.centre, axis), piece.grown(margin).radiusOn(axis)));
    }
    ranges.push_back(zooms);
  }
  return whenAtAnyOfZooms(tree, std::move(ranges), window);
}

SpanSet whenLevelBoxIsCrossed(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                              MapSegment segment, Span window) {
  const Track startOfSegment = Track::standingAt(segment.from);
  const AnchorOffset offset = AnchorOffset::from(startOfSegment, footprint.anchor);
  if (segment.from == segment.to)
    return spansWhere(tree, InsideBox::overlap(box, Box(), ScreenPoint()), offset, window);
  SpanSet found;
  for (const bool rightward : {false, true}) {
    for (const bool upward : {false, true}) {
      const MeetsSegment meets{
          .box = box, .end = segment.to - segment.from, .rightward = rightward, .upward = upward};
      found = united(std::move(found), spansWhere(tree, meets, offset, window));
    }
  }
  return found;
}

} // namespace

TurningShape::TurningShape(const KeyframeTree &tree, const Footprint &footprint, const Footprint *level,
                           const SpanSet &windows)
    : mTree(tree), mOffset(level ? AnchorOffset::from(level->anchor, footprint.anchor)
                                 : AnchorOffset::fromViewCentre(footprint.anchor)) {
  if (const TiltedViews *views = tree.tiltedViews()) {
    static const Track kMiddleOfView;
    mTiltedPieces =
        ribbonOnScreen(*views, footprint, level ? level->uprightAnchor() : kMiddleOfView, windows);
    return;
  }
  // This is a little less than the cosine of 45 degrees, so that the quadrants leave no gap between them.
  constexpr double kCosineOfHalfQuadrant = 0.707106781;
  for (const TurnedBox &piece : footprint.ribbon) {
    for (const Point quadrant : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
      const PointsToward pointsIntoQuadrant{.onMap = piece.along,
                                            .onScreen = quadrant * (1 / std::numbers::sqrt2),
                                            .cosineOfAngle = kCosineOfHalfQuadrant};
      SpanSet spans =
          spansWhere(tree, pointsIntoQuadrant, AnchorOffset::fromViewCentre(footprint.anchor), windows);
      if (!spans.empty())
        mPieces.push_back({.piece = &piece, .quadrant = quadrant, .spans = std::move(spans)});
    }
  }
}

SpanSet TurningShape::whenOverlapping(const Box &box) const {
  SpanSet found;
  for (const MovingQuad &piece : mTiltedPieces)
    found = united(std::move(found), piece.whenOverlapping(TurnedBox::of(box).corners()));
  for (const auto &[piece, quadrant, spans] : mPieces) {
    // Times in which an earlier piece overlaps the box need not be searched again.
    const SpanSet windows = found.empty() ? spans : without(spans, found);
    const SpanSet overlapping =
        spansWhere(mTree, TurningBoxOverlapsBox(*piece, box, quadrant), mOffset, windows);
    if (!overlapping.empty())
      found = united(std::move(found), overlapping);
  }
  return found;
}

SpanSet whenTurningLabelOverlaps(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                                 Span window) {
  if (first.turns() && second.turns())
    return whenTwoTurningLabelsOverlap(tree, first, second, window);
  const SpanSet hullsOverlap =
      whenBoxesOverlap(tree, first, first.hull(), second, second.hull(), {&window, 1});
  const Footprint &turning = first.turns() ? first : second;
  const Footprint &level = first.turns() ? second : first;
  return TurningShape(tree, turning, &level, hullsOverlap).whenOverlapping(level.hull());
}

SpanSet whenOnScreenArea(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                         const Box &area, std::span<const Span> windows) {
  SpanSet boxOverlaps = spansWhereUpright(tree, InsideBox::overlap(box, area), footprint, windows);
  if (!footprint.turns())
    return boxOverlaps;
  return TurningShape(tree, footprint, nullptr, boxOverlaps).whenOverlapping(area);
}

CrossedLabel::CrossedLabel(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                           double margin, Span window)
    : mTree(tree), mFootprint(footprint), mBox(box), mMargin(margin), mWindow(window) {
  if (tree.tiltedViews() && !footprint.turns())
    mGround = groundUnderBox(tree, footprint.anchor, box.grown(margin), window);
}

SpanSet CrossedLabel::whenCrossedBy(MapSegment segment) const {
  if (mFootprint.turns())
    return whenTurningLabelIsCrossed(mTree, mFootprint, mMargin, segment, mWindow);
  if (!mGround)
    return whenLevelBoxIsCrossed(mTree, mFootprint, mBox.grown(mMargin - kTouch), segment, mWindow);
  const std::array ends{segment.from.plain(), segment.to.plain()};
  return mGround->whenOverlapping(std::span(ends).first(segment.from == segment.to ? 1 : 2));
}

} // namespace tl
