#include "core/events/turning_presences.h"

#include "core/events/screen_tracks.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"
#include "core/events/tilted_letters.h"
#include "core/model/load_profile.h"

namespace tl {
namespace {

/// A label is cut into this many slices to judge how much of it is in view. More would be finer, and slower.
constexpr int kSlices = 10;
/// A place that has closed opens again only when all its letters lean by less than this many degrees.
constexpr double kLeanToReopen = 100;

/// Returns the part of a row of boxes that lies between two shares of its length.
std::vector<TurnedBox> sliceOf(const std::vector<TurnedBox> &row, double fromShare, double toShare) {
  double length = 0;
  for (const TurnedBox &piece : row)
    length += piece.size.x;
  std::vector<TurnedBox> slice;
  double startOfPiece = 0;
  for (const TurnedBox &piece : row) {
    const double from = std::max(0.0, fromShare * length - startOfPiece);
    const double to = std::min(piece.size.x, toShare * length - startOfPiece);
    if (from <= to) {
      slice.push_back({.centre = piece.centre + piece.along * ((from + to - piece.size.x) / 2),
                       .size = {to - from, piece.size.y},
                       .along = piece.along});
    }
    startOfPiece += piece.size.x;
  }
  return slice;
}

/// Returns when a point of a label lies inside an area of the screen.
SpanSet whenPointIsInside(const KeyframeTree &tree, const Footprint &footprint, ScreenPoint fromAnchor,
                          const Box &area, const SpanSet &windows) {
  if (const TiltedViews *views = tree.tiltedViews(); views && !windows.empty()) {
    const Track point = trackOnScreen(*views, footprint.anchor, fromAnchor.plain(), windows);
    return spansWhere(tree.forUpright(), InsideBox{.box = area}, AnchorOffset::fromViewCentre(point),
                      windows);
  }
  const TurningPointInsideBox isInside{.fromAnchor = fromAnchor, .box = area};
  return spansWhere(tree, isInside, AnchorOffset::fromViewCentre(footprint.anchor), windows);
}

/// Returns when all corners of some pieces of a label lie inside an area of the screen.
SpanSet whenPiecesAreInside(const KeyframeTree &tree, const Footprint &footprint,
                            const std::vector<TurnedBox> &pieces, const Box &area, SpanSet windows) {
  for (const TurnedBox &piece : pieces) {
    for (const Point corner : piece.corners())
      windows = whenPointIsInside(tree, footprint, ScreenPoint(corner), area, windows);
  }
  return windows;
}

SpanSet whenSliceIsInView(const KeyframeTree &tree, const Footprint &footprint, int slice, SpanSet windows) {
  const std::vector<TurnedBox> pieces =
      sliceOf(footprint.ribbon, double(slice) / kSlices, double(slice + 1) / kSlices);
  return whenPiecesAreInside(tree, footprint, pieces, tree.camera().frame(), std::move(windows));
}

/// Returns when a direction on the map appears less than `limit` from level. Both are in degrees, and the
/// direction counts counter-clockwise.
SpanSet whenLeaningLess(const KeyframeTree &tree, const Footprint &footprint, double direction, double limit,
                        const SpanSet &windows) {
  if (const TiltedViews *views = tree.tiltedViews())
    return whenLeaningLessUnderTilt(*views, footprint, direction, limit, windows);
  const PointsToward pointsRight{.onMap = Rotation::ofDegrees(-direction).apply({1, 0}),
                                 .onScreen = {1, 0},
                                 .cosineOfAngle = std::cos(radians(limit))};
  return spansWhere(tree, pointsRight, AnchorOffset::fromViewCentre(footprint.anchor), windows);
}

} // namespace

SpanSet whenTurningLabelIsInView(const KeyframeTree &tree, const Footprint &footprint, double minVisible,
                                 const SpanSet &windows) {
  // Far from the edges, the whole label is in view at any rotation. Only the rest of the time needs its
  // shape.
  const Box frame = tree.camera().frame();
  const InsideBox farFromEdges{.box = frame.grown(-footprint.hull().width / 2 - 1)};
  const SpanSet inside = spansThroughoutWhich(
      tree.forUpright(), farFromEdges, AnchorOffset::fromViewCentre(footprint.uprightAnchor()), windows);
  const SpanSet atEdge = without(windows, inside);
  if (minVisible <= 0)
    return united(TurningShape(tree, footprint, nullptr, atEdge).whenOverlapping(frame), inside);

  std::vector<Span> spansOfSlices;
  for (int slice = 0; slice < kSlices; ++slice)
    std::ranges::copy(whenSliceIsInView(tree, footprint, slice, atEdge), std::back_inserter(spansOfSlices));
  const int neededSlices = std::max(1, int(std::ceil(minVisible * kSlices - 1e-9)));
  return united(LoadProfile(spansOfSlices).reaching(neededSlices), inside);
}

SpanSet whenTurningLabelIsInside(const KeyframeTree &tree, const Footprint &footprint, const Box &area,
                                 SpanSet windows) {
  return whenPiecesAreInside(tree, footprint, footprint.ribbon, area, std::move(windows));
}

SpanSet whenReadable(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows) {
  if (!footprint.slant)
    return windows;
  const Slant slant = *footprint.slant;
  const auto whenAllLettersLeanLess = [&](double limit, Span window) {
    const SpanSet oneExtreme = whenLeaningLess(tree, footprint, slant.most, limit, {window});
    return whenLeaningLess(tree, footprint, slant.least, limit, oneExtreme);
  };
  SpanSet readable;
  for (const Span window : windows) {
    for (const Span tolerable : whenAllLettersLeanLess(Slant::kMostLean, window)) {
      const bool hasClosedBefore = tolerable.start != window.start;
      const SpanSet mayOpen =
          hasClosedBefore ? whenAllLettersLeanLess(kLeanToReopen, tolerable) : SpanSet{tolerable};
      const SpanSet upright = whenLeaningLess(tree, footprint, slant.overall, Slant::kUpright, mayOpen);
      if (!upright.empty())
        append(readable, {upright.front().start, tolerable.end});
    }
  }
  return readable;
}

SpanSet whenTurningLabelEarns(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows) {
  const Box frame = tree.camera().frame();
  const SpanSet anchorInView = whenPointIsInside(tree, footprint, ScreenPoint(), frame, windows);
  const ScreenPoint middle(sliceOf(footprint.ribbon, 0.5, 0.5).front().centre);
  return whenPointIsInside(tree, footprint, middle, frame, anchorInView);
}

} // namespace tl
