#pragma once

#include "core/run/control.h"
#include "core/scene/followed_point.h"

#include <optional>

namespace tl {

/// These are evenly spaced moments, from the start of a film to its end or just beyond.
struct SampleTimes {
  Time step = 0;
  int count = 0;

  Time at(int sample) const { return step * sample; }
  /// Returns how many steps come nearest to a number of seconds, but at least one.
  int stepsIn(double seconds) const { return std::max(1, int(std::lround(seconds / toSeconds(step)))); }
};

/// Tells where the followed points are as a group, and how they move, at each sample of a film.
class FollowedGroup {
public:
  /// Some point must be followed within the samples.
  FollowedGroup(std::vector<FollowedPoint> points, SampleTimes samples, const Control &control);

  /// Returns whether a single point is followed for at least half of the time in which any is.
  bool isLone() const { return mIsLone; }
  /// Returns the mean speed of a point while it is followed, in map units a second.
  double meanSpeed() const { return mMeanSpeed; }
  /// Returns the points' mean velocity at each sample, in map units a second. It is 0 while none is followed.
  const std::vector<Point> &velocities() const { return mVelocities; }

  /// Returns the bounding box of the points at each sample, on the map as it is turned by that sample's
  /// rotation. While nobody is followed, the box moves evenly from where it was last to where it is next.
  /// With a `largest` size, points that do not fit in with the others are left out.
  std::vector<Box> boundsUnder(const std::vector<double> &rotations, std::optional<Point> largest,
                               const Control &control) const;

private:
  std::vector<FollowedPoint> mPoints;
  SampleTimes mSamples;
  bool mIsLone = true;
  double mMeanSpeed = 0;
  std::vector<Point> mVelocities;
};

} // namespace tl
