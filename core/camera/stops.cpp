#include "core/camera/stops.h"

#include "core/camera/globe.h"

namespace tl {
namespace {

/// How far the fixes of a receiver that stands can lie apart.
constexpr double kWanderWhileStopped = 45;
/// Metres a second. Anything faster moves, however quick the rest of its trip is.
constexpr double kCreeping = 0.3;
constexpr double kShareOfUsualSpeed = 0.1; ///< More would take slow traffic for a stop.
constexpr double kUsualLongest = 2;
/// The seconds of a gap that may be a night, and the metres a second of a lift to the next day's start.
constexpr double kNight = 4 * 3600;
constexpr double kLift = 14;

/// Indices of fixes.
struct FixRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

class StopFinder {
public:
  explicit StopFinder(const std::vector<RoutePoint> &points) : mPoints(points), mGlobe(points) {
    double reach = 0;
    std::vector<double> intervals;
    for (std::size_t i = 1; i < points.size(); ++i) {
      reach = std::max(reach, mGlobe.metres(0, i));
      intervals.push_back(secondsOf({i - 1, i}));
    }
    mRadius = std::min(kWanderWhileStopped, reach / 10);
    mUsualInterval = quantileOf(intervals, 0.5);
    // Steps of at least that radius do not see the noise.
    for (FixRange step; ++step.last < points.size();) {
      if (mGlobe.metres(step.first, step.last) > mRadius || step.last + 1 == points.size()) {
        mSteps.push_back(step);
        step.first = step.last;
      }
    }
    mUsualSpeed = usualSpeed();
    mSlow = kShareOfUsualSpeed * mUsualSpeed;
  }

  double secondsOf(FixRange range) const {
    return mPoints[range.last].seconds - mPoints[range.first].seconds;
  }

  std::vector<FixRange> stops() const {
    std::vector<FixRange> found;
    for (const FixRange step : mSteps) {
      const FixRange stop = stopIn(step);
      if (stop.last == stop.first)
        continue;
      if (!found.empty() && (found.back().last == stop.first || isWander(found.back(), stop)))
        found.back().last = stop.last;
      else
        found.push_back(stop);
    }
    return found;
  }

private:
  double speedOf(FixRange range) const {
    return mGlobe.metres(range.first, range.last) / std::max(1e-3, secondsOf(range));
  }

  /// At which half of the way is made.
  double usualSpeed() const {
    std::vector<std::pair<double, double>> steps;
    double way = 0;
    for (const FixRange step : mSteps) {
      if (!mayBeNight({step.last - 1, step.last}))
        way += steps.emplace_back(speedOf(step), mGlobe.metres(step.first, step.last)).second;
    }
    std::ranges::sort(steps);
    for (double made = 0; const auto &[speed, metres] : steps) {
      if (made += metres; made >= way / 2)
        return speed;
    }
    return 0;
  }

  bool mayBeNight(FixRange range) const {
    return range.last == range.first + 1 && secondsOf(range) > std::max(kNight, 5 * mUsualInterval);
  }

  bool isStill(FixRange range) const {
    // A ship out of range sails on as before. Between two tracks, the way was not part of the journey.
    if (mayBeNight(range) &&
        speedOf(range) <
            (mPoints[range.last].followsBreak ? std::max(kLift, 0.6 * mUsualSpeed) : 0.6 * mUsualSpeed))
      return true;
    const bool isGap = range.last == range.first + 1 && secondsOf(range) > 10 * mUsualInterval;
    return speedOf(range) < (isGap ? mSlow : std::min(mSlow, kCreeping));
  }

  /// Without the fixes at its ends that are still on the move.
  FixRange stopIn(FixRange step) const {
    if (!isStill(step) && !isStill({step.last - 1, step.last}))
      return {};
    if (!isStill(step))
      return {step.last - 1, step.last};
    std::size_t middle = step.first;
    while (secondsOf({step.first, middle + 1}) < secondsOf(step) / 2)
      ++middle;
    while (mGlobe.metres(step.first, middle) > mRadius / 3)
      ++step.first;
    while (step.last > middle + 1 && mGlobe.metres(middle + 1, step.last) > mRadius / 3 &&
           !isStill({step.last - 1, step.last}))
      --step.last;
    return step;
  }

  /// Whether the fixes between two stops only stray a little from where both are.
  bool isWander(FixRange before, FixRange after) const {
    for (std::size_t i = before.last; i <= after.first; ++i) {
      if (mGlobe.metres(before.last, i) > 3 * mRadius)
        return false;
    }
    return secondsOf({before.last, after.first}) < std::max(secondsOf(before), secondsOf(after));
  }

  const std::vector<RoutePoint> &mPoints;
  Globe mGlobe;
  double mRadius = 0;
  double mUsualInterval = 0;
  double mUsualSpeed = 0;
  double mSlow = 0;
  std::vector<FixRange> mSteps;
};

/// The most real seconds that a stop may keep. `stopped(most)` is what all then take, and `moving` is the
/// rest.
double secondsToKeep(const auto &stopped, double moving, double duration, std::optional<double> longest) {
  const double all = stopped(HUGE_VAL);
  if (longest ? *longest == 0 : duration == 0 || all <= moving)
    return HUGE_VAL;
  if (duration == 0)
    return longest.value_or(0);
  double low = 0;
  double high = all;
  for (int halving = 0; halving < 60; ++halving) {
    const double most = (low + high) / 2;
    const bool fits = most * duration / (moving + stopped(most)) <= longest.value_or(kUsualLongest) &&
                      (longest || stopped(most) <= moving);
    (fits ? low : high) = most;
  }
  return low > 0 ? low : HUGE_VAL;
}

} // namespace

HurriedRoute withShortStops(const Route &route, double duration, std::optional<double> longest) {
  const std::vector<RoutePoint> &points = route.points;
  if (!route.isRecorded || points.size() < 3)
    return {route, {}};
  const StopFinder finder(points);
  const std::vector<FixRange> stops = finder.stops();
  const auto stopped = [&](double most) {
    double seconds = 0;
    for (const FixRange stop : stops)
      seconds += std::min(most, finder.secondsOf(stop));
    return seconds;
  };
  const double most =
      secondsToKeep(stopped, finder.secondsOf({0, points.size() - 1}) - stopped(HUGE_VAL), duration, longest);
  HurriedRoute hurried{{{}, true}, {}};
  double cut = 0;
  auto stop = stops.begin();
  for (std::size_t i = 0; i < points.size(); ++i) {
    hurried.route.points.emplace_back(points[i]).seconds -= cut;
    if (stop == stops.end() || stop->first != i)
      continue;
    // What the receiver noted meanwhile is noise, which would now pass for a dash.
    if (const double excess = finder.secondsOf(*stop) - most; excess > 1e-3 * most) {
      const double from = points[i].seconds - cut - points.front().seconds;
      hurried.stops.push_back({from, from + most, excess});
      cut += excess;
      i = stop->last - 1;
    }
    ++stop;
  }
  return hurried;
}

} // namespace tl
