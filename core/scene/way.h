#pragma once

#include "core/geometry/geos.h"
#include "core/geometry/turned_box.h"
#include "core/scene/track.h"

namespace tl {

/// The line that a traveller goes along, with the time at which it passes each point. All lengths are in map
/// units. Any number of threads may ask it.
class Way {
public:
  /// The fixes must be in time order.
  explicit Way(const std::vector<Fix> &fixes);

  /// Returns whether the traveller never moves.
  bool empty() const { return mLegs.empty(); }
  /// Returns how far a point is from the way, or `farthest` if that is less.
  double distanceTo(Point point, double farthest) const;
  /// Returns the times at which the traveller goes along a line, in either direction, and no farther from it
  /// than `tolerance`. Crossing the line does not count.
  SpanSet whenAlong(std::span<const Point> line, double tolerance) const;
  /// Returns whether the way runs through a box, as far as it has been travelled by a time.
  bool runsThrough(const TurnedBox &box, Time until) const;

private:
  struct Leg {
    Fix from;
    Fix to;
  };

  static std::vector<Leg> legsOf(const std::vector<Fix> &fixes);
  static std::vector<Envelope> envelopesOf(const std::vector<Leg> &legs);

  std::vector<Leg> mLegs;
  SpatialIndex mIndex;
};

} // namespace tl
