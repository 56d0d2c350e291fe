#include "core/events/moving_quad.h"

#include "core/events/chords.h"

#include <optional>

namespace tl {
namespace {

constexpr std::size_t kSidesOfQuad = 4;

/// There is one margin for each side of the moving shape, and then one for each side of the still one.
using SideMargins = std::array<double, 2 * kSidesOfQuad>;

Envelope joinedBounds(const Envelope &a, const Envelope &b) {
  return {.low = {std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y)},
          .high = {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y)}};
}

Envelope boundsOfCorners(const MovingQuad::Corners &corners) {
  Envelope bounds;
  for (const Point corner : corners)
    bounds = joinedBounds(bounds, {.low = corner, .high = corner});
  return bounds;
}

bool boundsMeet(const Envelope &a, const Envelope &b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

Point sideAfter(std::size_t corner, const MovingQuad::Corners &corners) {
  return corners[(corner + 1) % kSidesOfQuad] - corners[corner];
}

/// Returns how far a shape reaches to the inner side of a side, multiplied by the length of that side.
double reachPastSide(std::size_t side, const MovingQuad::Corners &corners, const MovingQuad::Corners &other) {
  const Point run = sideAfter(side, corners);
  const auto reachOfCorner = [&](std::size_t corner) { return cross(run, other[corner] - corners[side]); };
  return std::max(std::max(reachOfCorner(0), reachOfCorner(1)), std::max(reachOfCorner(2), reachOfCorner(3)));
}

/// Finds when a moving shape overlaps a still one. By the separating axis theorem, two convex shapes overlap
/// while each reaches past all sides of the other, so those reaches are the margins.
class QuadOverlapFinder {
public:
  /// The moving shape at one moment, with its margins.
  struct Sample {
    Time time = 0;
    MovingQuad::Corners corners;
    SideMargins margins;
  };

  QuadOverlapFinder(std::span<const Point> still, double tolerance) : mTolerance(tolerance) {
    for (std::size_t corner = 0; corner < kSidesOfQuad; ++corner)
      mStill[corner] = still[std::min(corner, still.size() - 1)];
    for (std::size_t side = 0; side < kSidesOfQuad; ++side)
      mLengths[side] = sideAfter(side, mStill).length();
    mLongestSide = std::ranges::max(mLengths);
  }

  Envelope bounds() const { return boundsOfCorners(mStill); }

  Sample sampleOf(Time time, const MovingQuad::Corners &corners) const {
    Sample sample{.time = time, .corners = corners, .margins = {}};
    for (std::size_t side = 0; side < kSidesOfQuad; ++side) {
      sample.margins[side] = reachPastSide(side, corners, mStill);
      // A point and a segment lack some sides, and those never part the shapes.
      sample.margins[kSidesOfQuad + side] =
          mLengths[side] > 0 ? reachPastSide(side, mStill, corners) : HUGE_VAL;
    }
    return sample;
  }

  /// The margin of a still side is linear in time, and that of a moving side is a parabola. Each has a kink
  /// where two sides are parallel, since another corner reaches farthest from then on. So the step is halved
  /// until the chords are true enough.
  void search(const Sample &from, const Sample &to, SpanSet &found) const {
    // These bound how far a margin lies above its chord, and how much a side changes.
    double bulge = 0;
    double change = 0;
    for (std::size_t side = 0; side < kSidesOfQuad; ++side) {
      const Point turning = sideAfter(side, to.corners) - sideAfter(side, from.corners);
      bulge = std::max(bulge, std::abs(cross(turning, to.corners[side] - from.corners[side])) / 4);
      change = std::max(change, std::abs(turning.x) + std::abs(turning.y));
    }
    const double least = std::min(std::ranges::min(from.margins), std::ranges::min(to.margins));
    if (least > bulge + (change + mTolerance) * mLongestSide) {
      append(found, {from.time, to.time});
      return;
    }
    // Shapes that only touch do not overlap, so a hair more than that is asked for.
    const PartOfInterval possible =
        whereChordsExceed(mTolerance * mTolerance - bulge, from.margins, to.margins);
    if (possible.empty())
      return;
    if (to.time - from.time == 1 || 2 * bulge + kinkBetween(from, to) <= mTolerance * shortestSideOf(from)) {
      append(found, spanOfPart(possible, {from.time, to.time}));
      return;
    }
    const Time time = (from.time + to.time) / 2;
    const double share = double(time - from.time) / double(to.time - from.time);
    MovingQuad::Corners corners;
    for (std::size_t corner = 0; corner < kSidesOfQuad; ++corner)
      corners[corner] = mix(from.corners[corner], to.corners[corner], share);
    const Sample middle = sampleOf(time, corners);
    search(from, middle, found);
    search(middle, to, found);
  }

private:
  /// Returns a bound on how far a kink takes a margin below its chord.
  double kinkBetween(const Sample &from, const Sample &to) const {
    double kink = 0;
    for (std::size_t side = 0; side < kSidesOfQuad; ++side) {
      for (std::size_t other = 0; other < kSidesOfQuad; ++other) {
        const double before = cross(sideAfter(side, from.corners), sideAfter(other, mStill));
        const double after = cross(sideAfter(side, to.corners), sideAfter(other, mStill));
        if (before * after < 0)
          kink = std::max(kink, std::min(std::abs(before), std::abs(after)));
      }
    }
    return kink;
  }

  double shortestSideOf(const Sample &sample) const {
    double shortest = std::min(sideAfter(0, sample.corners).length(), sideAfter(1, sample.corners).length());
    for (const double length : mLengths)
      shortest = length > 0 ? std::min(shortest, length) : shortest;
    return shortest;
  }

  double mTolerance;
  /// A shape with fewer corners repeats its last one.
  MovingQuad::Corners mStill;
  std::array<double, kSidesOfQuad> mLengths{};
  double mLongestSide = 0;
};

} // namespace

void MovingQuad::add(Time time, const Corners &corners, bool continues) {
  constexpr std::size_t kUsualMoments = 32;
  mMoments.reserve(kUsualMoments);
  mMoments.push_back(
      {.time = time, .corners = corners, .bounds = boundsOfCorners(corners), .continues = continues});
  mBounds = joinedBounds(mBounds, mMoments.back().bounds);
}

SpanSet MovingQuad::whenOverlapping(std::span<const Point> still) const {
  SpanSet found;
  const QuadOverlapFinder finder(still, mTolerance);
  const Envelope stillBounds = finder.bounds();
  if (!boundsMeet(mBounds, stillBounds))
    return found;
  std::optional<QuadOverlapFinder::Sample> last;
  for (std::size_t i = 1; i < mMoments.size(); ++i) {
    const Moment &from = mMoments[i - 1];
    const Moment &to = mMoments[i];
    if (!to.continues || !boundsMeet(joinedBounds(from.bounds, to.bounds), stillBounds))
      continue;
    if (!last || last->time != from.time)
      last = finder.sampleOf(from.time, from.corners);
    const QuadOverlapFinder::Sample next = finder.sampleOf(to.time, to.corners);
    finder.search(*last, next, found);
    last = next;
  }
  return found;
}

} // namespace tl
