#include "core/camera/wrong_clocks.h"

#include "core/camera/quantiles.h"

namespace tl {
namespace {

// These are in seconds.
constexpr double kDay = 86'400;
constexpr double kYear = 365.2425 * kDay;
/// A receiver that has found the sky sets its clock within this time.
constexpr double kTimeToSetClock = 3600;
/// GPS counts 1024 weeks and then starts again, which puts some receivers back by that much.
constexpr double kGpsCycle = 1024 * 7 * kDay;
/// Fixes that are farther apart in time than this are judged as separate groups.
constexpr double kGapBetweenGroups = 30 * kDay;

/// Clocks count from 1970, 1980 or 2000 until they know better, and databases from the year 1, 1601 or 1900.
bool isAtOriginOfClocks(double seconds) {
  return std::ranges::any_of(std::array{1, 1601, 1900, 1970, 1980, 2000}, [&](int year) {
    const double since = seconds - (year - 1970) * kYear;
    return since > -3 * kDay && since < 7 * kDay;
  });
}

/// Some devices count from the start of the year in which they were made.
bool isAtNewYear(double seconds) {
  return std::abs(std::remainder(seconds, kYear)) < 2 * kDay;
}

/// Parts the fixes into the *main track*, whose times lie within a year of most others, and the *outliers*.
class ClockChecker {
public:
  ClockChecker(const std::vector<RoutePoint> &points, const SpherePoints &sphere,
               const std::vector<std::size_t> &fixes)
      : mPoints(points), mSphere(sphere) {
    std::vector<double> times;
    times.reserve(fixes.size());
    for (const std::size_t fix : fixes)
      times.push_back(secondsOf(fix));
    // A wrong clock is mostly behind, so a late time is the safest one to take for right.
    mTimeOfTrack = quantileOf(times, 0.8);
    for (const std::size_t fix : fixes) {
      const double apart = std::abs(secondsOf(fix) - mTimeOfTrack);
      if (apart < kYear) {
        mTrack.push_back(fix);
        mSpreadOfTrack = std::max(mSpreadOfTrack, apart);
      } else {
        mOutliers.push_back(fix);
        mNearestOutlier = std::min(mNearestOutlier, apart);
      }
    }
    std::ranges::stable_sort(mOutliers, {}, [&](std::size_t fix) { return secondsOf(fix); });
    mLongLegMetres = quantileOf(sphere.legsAlong(mTrack), 0.9);
  }

  std::vector<bool> wrongClocks() const {
    std::vector<bool> isWrong(mPoints.size());
    // If the recording itself takes years, no time is suspect.
    if (mTrack.size() < 3 || mNearestOutlier < 10 * mSpreadOfTrack)
      return isWrong;
    std::span<const std::size_t> rest = mOutliers;
    while (!rest.empty()) {
      const std::span<const std::size_t> group = firstGroupOf(rest);
      if (hasWrongClock(group)) {
        for (const std::size_t fix : group)
          isWrong[fix] = true;
      }
      rest = rest.subspan(group.size());
    }
    return isWrong;
  }

private:
  double secondsOf(std::size_t fix) const { return mPoints[fix].seconds; }

  std::span<const std::size_t> firstGroupOf(std::span<const std::size_t> fixes) const {
    for (std::size_t i = 1; i < fixes.size(); ++i) {
      if (secondsOf(fixes[i]) - secondsOf(fixes[i - 1]) > kGapBetweenGroups)
        return fixes.first(i);
    }
    return fixes;
  }

  bool adjoinsTrack(std::span<const std::size_t> group) const {
    const double nearMetres = 100 + 3 * mLongLegMetres;
    return std::ranges::any_of(mTrack, [&](std::size_t fix) {
      return std::min(mSphere.metres(fix, group.front()), mSphere.metres(fix, group.back())) <= nearMetres;
    });
  }

  /// Returns whether a group of outliers, in the order of their times, are the track's own fixes with a wrong
  /// clock. Their age alone is no sign of that: a storm's name is used again, and a ship sails again.
  bool hasWrongClock(std::span<const std::size_t> group) const {
    const double start = secondsOf(group.front());
    const bool isBrief = secondsOf(group.back()) - start < kTimeToSetClock;
    const bool outliersAreFew = mOutliers.size() <= std::min(kLongestFlaw, mTrack.size() / 4);
    const bool interruptsTrack =
        mTrack.front() < std::ranges::min(group) && std::ranges::max(group) < mTrack.back();
    if (interruptsTrack && (outliersAreFew || isBrief))
      return true;
    const bool isBehind = start < mTimeOfTrack;
    if (isBehind && isAtOriginOfClocks(start))
      return isBrief || adjoinsTrack(group);
    const bool isCycleBehind = std::abs(start + kGpsCycle - mTimeOfTrack) < mSpreadOfTrack + kDay;
    const bool isSuspect = isCycleBehind || (isBehind && isAtNewYear(start)) || (outliersAreFew && isBrief);
    return isSuspect && adjoinsTrack(group);
  }

  const std::vector<RoutePoint> &mPoints;
  const SpherePoints &mSphere;
  std::vector<std::size_t> mTrack;
  std::vector<std::size_t> mOutliers; ///< They are in the order of their times.
  double mTimeOfTrack = 0;
  double mSpreadOfTrack = 0;         ///< No fix of the track is more seconds than this from `mTimeOfTrack`.
  double mNearestOutlier = HUGE_VAL; ///< No outlier is fewer seconds than this from it.
  double mLongLegMetres = 0;
};

} // namespace

std::vector<bool> findWrongClocks(const std::vector<RoutePoint> &points, const SpherePoints &sphere,
                                  const std::vector<std::size_t> &fixes) {
  return ClockChecker(points, sphere, fixes).wrongClocks();
}

} // namespace tl
