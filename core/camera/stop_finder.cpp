#include "core/camera/stop_finder.h"

#include "core/camera/quantiles.h"
#include "core/camera/sphere_points.h"

namespace tl {
namespace {

/// The fixes of a receiver that stands still can lie this many metres apart.
constexpr double kWanderWhileStopped = 45;
/// A traveller at less than this share of its usual speed is stopped. More would take slow traffic for a
/// stop.
constexpr double kShareOfUsualSpeed = 0.1;
/// Anything faster than this many metres per second is moving, however quick the rest of its trip is.
constexpr double kCreepingSpeed = 0.3;
/// A gap in the recording may be a night if it is longer than this many seconds.
constexpr double kShortestNight = 4 * 3600;
/// A ship that is out of range sails on as before. So a night must be slower than this share of the usual
/// speed.
constexpr double kShareOfUsualSpeedAtNight = 0.6;
/// If the recording was ended for the night, a lift to the next day's start is no part of the journey. It may
/// have this many metres per second, averaged over the night.
constexpr double kSpeedOfLift = 14;

/// The recording is judged in *steps*, each of which ends with the first fix that is beyond the reach of
/// noise.
class StopFinder {
public:
  explicit StopFinder(const std::vector<RoutePoint> &points) : mPoints(points), mSphere(points) {
    double farthestFromStart = 0;
    std::vector<double> intervals;
    for (std::size_t i = 1; i < points.size(); ++i) {
      farthestFromStart = std::max(farthestFromStart, mSphere.metres(0, i));
      intervals.push_back(secondsOf(legTo(i)));
    }
    mNoiseRadius = std::min(kWanderWhileStopped, farthestFromStart / 10);
    mUsualInterval = medianOf(intervals);
    std::size_t startOfStep = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (mSphere.metres(startOfStep, i) > mNoiseRadius || i + 1 == points.size()) {
        mSteps.push_back({.first = startOfStep, .last = i});
        startOfStep = i;
      }
    }
    mUsualSpeed = usualSpeed();
  }

  std::vector<FixRange> stops() const {
    std::vector<FixRange> found;
    for (const FixRange step : mSteps) {
      const FixRange stop = stopIn(step);
      if (stop.last == stop.first)
        continue;
      if (!found.empty() && (found.back().last == stop.first || onlyWandersBetween(found.back(), stop)))
        found.back().last = stop.last;
      else
        found.push_back(stop);
    }
    return found;
  }

private:
  static FixRange legTo(std::size_t fix) { return {.first = fix - 1, .last = fix}; }
  static bool isOneLeg(FixRange range) { return range.last == range.first + 1; }
  double secondsOf(FixRange range) const {
    return mPoints[range.last].seconds - mPoints[range.first].seconds;
  }
  double metresOf(FixRange range) const { return mSphere.metres(range.first, range.last); }
  double speedOf(FixRange range) const { return metresOf(range) / std::max(1e-3, secondsOf(range)); }

  double usualSpeed() const {
    std::vector<DistanceAtSpeed> byDay;
    for (const FixRange step : mSteps) {
      if (!mayBeNight(legTo(step.last)))
        byDay.push_back({.speed = speedOf(step), .distance = metresOf(step)});
    }
    return medianSpeedOf(std::move(byDay));
  }

  bool mayBeNight(FixRange range) const {
    return isOneLeg(range) && secondsOf(range) > std::max(kShortestNight, 5 * mUsualInterval);
  }

  bool isNight(FixRange range) const {
    if (!mayBeNight(range))
      return false;
    const bool mayBeLift = mPoints[range.last].followsBreak && speedOf(range) < kSpeedOfLift;
    return mayBeLift || speedOf(range) < kShareOfUsualSpeedAtNight * mUsualSpeed;
  }

  bool isStill(FixRange range) const {
    if (isNight(range))
      return true;
    const double slow = kShareOfUsualSpeed * mUsualSpeed;
    const bool isGapInRecording = isOneLeg(range) && secondsOf(range) > 10 * mUsualInterval;
    return speedOf(range) < (isGapInRecording ? slow : std::min(slow, kCreepingSpeed));
  }

  /// Returns the part of a step that is a stop, or a range of one fix if there is none.
  FixRange stopIn(FixRange step) const {
    if (!isStill(step))
      return isStill(legTo(step.last)) ? legTo(step.last) : FixRange();
    // The fixes at either end may still be on the move. They are told by their distance from the middle.
    std::size_t middle = step.first;
    while (secondsOf({.first = step.first, .last = middle + 1}) < secondsOf(step) / 2)
      ++middle;
    const double reach = mNoiseRadius / 3;
    while (mSphere.metres(step.first, middle) > reach)
      ++step.first;
    while (step.last > middle + 1 && mSphere.metres(middle + 1, step.last) > reach &&
           !isStill(legTo(step.last)))
      --step.last;
    return step;
  }

  /// Returns whether the fixes between two stops stray only a little, and only briefly, so that they are one.
  bool onlyWandersBetween(FixRange before, FixRange after) const {
    for (std::size_t i = before.last; i <= after.first; ++i) {
      if (mSphere.metres(before.last, i) > 3 * mNoiseRadius)
        return false;
    }
    return secondsOf({.first = before.last, .last = after.first}) <
           std::max(secondsOf(before), secondsOf(after));
  }

  const std::vector<RoutePoint> &mPoints;
  SpherePoints mSphere;
  double mNoiseRadius = 0;   ///< It is in metres.
  double mUsualInterval = 0; ///< The fixes are usually this many seconds apart.
  double mUsualSpeed = 0;
  std::vector<FixRange> mSteps;
};

} // namespace

std::vector<FixRange> findStops(const std::vector<RoutePoint> &points) {
  return StopFinder(points).stops();
}

} // namespace tl
