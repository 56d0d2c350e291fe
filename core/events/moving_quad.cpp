#include "core/events/moving_quad.h"

#include "core/events/chords.h"

namespace tl {
namespace {

/// There is one margin for each side of the moving shape, and then one for each side of the still one.
using SideMargins = std::array<double, 8>;

Box boundsOfCorners(std::span<const Point> corners) {
  Point low = corners.front();
  Point high = low;
  for (const Point corner : corners) {
    low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
    high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
  }
  return {.left = low.x, .bottom = low.y, .width = high.x - low.x, .height = high.y - low.y};
}

Point sideAfter(std::size_t corner, std::span<const Point> corners) {
  return corners[corner + 1 == corners.size() ? 0 : corner + 1] - corners[corner];
}

/// Returns how far a shape reaches to the inner side of a side, multiplied by the length of that side.
double reachPastSide(std::size_t side, std::span<const Point> corners, std::span<const Point> other) {
  double reach = -HUGE_VAL;
  for (const Point corner : other)
    reach = std::max(reach, cross(sideAfter(side, corners), corner - corners[side]));
  return reach;
}

/// By the separating axis theorem, two convex shapes overlap while each reaches past all sides of the other.
SideMargins marginsOfSides(const MovingQuad::Corners &moving, std::span<const Point> still,
                           const SideMargins &inverseLengths) {
  SideMargins margins;
  // A side that a point or a segment does not have never parts the shapes.
  margins.fill(HUGE_VAL);
  for (std::size_t side = 0; side < moving.size(); ++side)
    margins[side] = reachPastSide(side, moving, still) * inverseLengths[side];
  for (std::size_t side = 0; still.size() > 1 && side < still.size(); ++side)
    margins[moving.size() + side] = reachPastSide(side, still, moving) * inverseLengths[moving.size() + side];
  return margins;
}

} // namespace

void MovingQuad::add(Time time, const Corners &corners, bool continues) {
  const Box bounds = boundsOfCorners(corners);
  mBounds = mMoments.empty() ? bounds : mBounds.hull(bounds);
  mMoments.push_back({.time = time, .corners = corners, .bounds = bounds, .continues = continues});
}

SpanSet MovingQuad::whenOverlapping(std::span<const Point> still) const {
  SpanSet found;
  const Box stillBounds = boundsOfCorners(still);
  if (mMoments.empty() || !mBounds.overlaps(stillBounds))
    return found;
  for (std::size_t i = 1; i < mMoments.size(); ++i) {
    const Moment &from = mMoments[i - 1];
    const Moment &to = mMoments[i];
    if (to.continues && from.bounds.hull(to.bounds).overlaps(stillBounds))
      search(from, to, still, found);
  }
  return found;
}

/// A margin of a still side is linear in time, and one of a moving side is a parabola. Each has a kink where
/// two sides are parallel, since another corner reaches farthest from then on. So the step is halved until
/// the chords are true enough.
void MovingQuad::search(const Moment &from, const Moment &to, std::span<const Point> still,
                        SpanSet &found) const {
  SideMargins inverseLengths{};
  double bulge = 0;
  for (std::size_t side = 0; side < from.corners.size(); ++side) {
    const Point before = sideAfter(side, from.corners);
    const Point after = sideAfter(side, to.corners);
    inverseLengths[side] = 1 / std::min(before.length(), after.length());
    const double bend = cross(after - before, to.corners[side] - from.corners[side]);
    bulge = std::max(bulge, std::abs(bend) / 4 * inverseLengths[side]);
  }
  for (std::size_t side = 0; still.size() > 1 && side < still.size(); ++side)
    inverseLengths[from.corners.size() + side] = 1 / sideAfter(side, still).length();
  // Shapes that only touch do not overlap, so a little more than that is asked for.
  const double leastMargin = mTolerance / 100;
  const PartOfInterval possible =
      whereChordsExceed(leastMargin - bulge, marginsOfSides(from.corners, still, inverseLengths),
                        marginsOfSides(to.corners, still, inverseLengths));
  if (possible.empty())
    return;

  double kink = 0;
  for (std::size_t side = 0; side < from.corners.size(); ++side) {
    for (std::size_t other = 0; other < still.size(); ++other) {
      const double before = cross(sideAfter(side, from.corners), sideAfter(other, still));
      const double after = cross(sideAfter(side, to.corners), sideAfter(other, still));
      if (before * after < 0)
        kink =
            std::max(kink, std::min(std::abs(before), std::abs(after)) *
                               std::max(inverseLengths[side], inverseLengths[from.corners.size() + other]));
    }
  }
  if (2 * bulge + kink <= mTolerance || to.time - from.time == 1) {
    append(found, spanOfPart(possible, {from.time, to.time}));
    return;
  }
  Moment middle{.time = (from.time + to.time) / 2, .corners = {}, .bounds = {}};
  const double share = double(middle.time - from.time) / double(to.time - from.time);
  for (std::size_t corner = 0; corner < middle.corners.size(); ++corner)
    middle.corners[corner] = mix(from.corners[corner], to.corners[corner], share);
  search(from, middle, still, found);
  search(middle, to, still, found);
}

} // namespace tl
