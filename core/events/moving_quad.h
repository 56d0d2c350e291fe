#pragma once

#include "core/geometry/geos.h"
#include "core/model/span_set.h"

#include <array>
#include <span>

namespace tl {

/// A convex shape with four corners, each of which moves evenly from one moment to the next. Under a tilt, a
/// box on the ground is such a shape on the screen, and an upright box is one on the ground.
class MovingQuad {
public:
  /// The corners run counter-clockwise, and no two are the same.
  using Corners = std::array<Point, 4>;

  /// The shape and another may be taken to overlap when they are up to `tolerance` apart.
  explicit MovingQuad(double tolerance) : mTolerance(tolerance) {}

  /// Makes the shape go on to these corners. If `continues` is false, it did not exist since its last moment.
  void add(Time time, const Corners &corners, bool continues);

  /// Returns when the shape overlaps one that stands still. That is a point, a segment, or a convex polygon
  /// whose up to four corners run counter-clockwise.
  SpanSet whenOverlapping(std::span<const Point> still) const;

  /// Returns the bounds of the shape at all times.
  const Envelope &bounds() const { return mBounds; }

private:
  struct Moment {
    Time time = 0;
    Corners corners;
    Envelope bounds;
    bool continues = false;
  };

  double mTolerance;
  std::vector<Moment> mMoments;
  Envelope mBounds;
};

} // namespace tl
