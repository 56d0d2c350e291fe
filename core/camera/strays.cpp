#include "core/camera/strays.h"

#include "core/camera/globe.h"

#include <numeric>
#include <span>

namespace tl {
namespace {

constexpr std::size_t kLongestSpike = 5; ///< Fixes: more would take a real detour for strays.
constexpr double kDay = 86'400;
constexpr double kYear = 365.2425 * kDay;
/// Metres a second that no airliner makes.
constexpr double kFasterThanFlight = 400;

/// A receiver that has found the sky sets its clock within so many seconds.
constexpr double kTimeToSetClock = 3600;
/// GPS counts 1024 weeks and then starts again, which puts some receivers back by that much.
constexpr double kGpsCycle = 1024 * 7 * kDay;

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

class Cleaner {
public:
  Cleaner(const Route &route, bool mayBeDrawn)
      : mPoints(route.points), mIsTimed(route.isRecorded), mMayBeDrawn(mayBeDrawn && !route.isRecorded),
        mGlobe(route.points), mKept(route.points.size()) {
    std::iota(mKept.begin(), mKept.end(), 0);
  }

  std::vector<bool> strays() {
    std::erase_if(mKept, [&](std::size_t i) {
      return !(std::abs(mPoints[i].position.lat) <= 90 && std::abs(mPoints[i].position.lon) <= 720);
    });
    dropZeros();
    if (mIsTimed)
      dropUnsetClock();
    if (measureHabits()) {
      // One flaw can hide another beside it.
      for (int pass = 0; pass < 2; ++pass) {
        dropEnds();
        dropSpikes();
      }
      dropEnds();
    }
    std::vector<bool> isStray(mPoints.size(), true);
    for (const std::size_t i : mKept)
      isStray[i] = false;
    return isStray;
  }

private:
  /// The fixes whose times lie within a year of most others.
  struct MainTrack {
    const std::vector<std::size_t> &fixes;
    double time = 0;    ///< One of its later ones.
    double span = 0;    ///< The most seconds between that and any other.
    double longLeg = 0; ///< In metres.
  };

  bool isZero(std::size_t i) const { return mPoints[i].position.lon == 0 && mPoints[i].position.lat == 0; }
  double secondsBetween(std::size_t a, std::size_t b) const {
    return mIsTimed ? std::max(1.0, std::abs(mPoints[b].seconds - mPoints[a].seconds)) : 1;
  }
  /// With no times, the length of the leg.
  double pace(std::size_t a, std::size_t b) const { return mGlobe.metres(a, b) / secondsBetween(a, b); }
  std::vector<double> ofLegs(const std::vector<std::size_t> &fixes, const auto &measure) const {
    std::vector<double> values;
    for (std::size_t i = 1; i < fixes.size(); ++i)
      values.push_back(measure(fixes[i - 1], fixes[i]));
    return values;
  }

  /// A track may really pass that point.
  void dropZeros() {
    std::vector<std::size_t> others = mKept;
    std::erase_if(others, [&](std::size_t i) { return isZero(i); });
    if (others.size() < 2 || others.size() == mKept.size())
      return;
    const double longLeg =
        quantileOf(ofLegs(others, [&](auto a, auto b) { return mGlobe.metres(a, b); }), 0.9);
    std::erase_if(mKept, [&](std::size_t i) {
      if (!isZero(i))
        return false;
      const auto next = std::min(std::ranges::lower_bound(others, i), others.end() - 1);
      const double away =
          std::min(mGlobe.metres(i, *next), mGlobe.metres(i, *(next - (next > others.begin() ? 1 : 0))));
      return away > std::max(100'000.0, (mMayBeDrawn ? 20 : 4) * longLeg);
    });
  }

  void dropUnsetClock() {
    std::vector<double> times;
    for (const std::size_t i : mKept)
      times.push_back(mPoints[i].seconds);
    const double late = quantileOf(times, 0.8);
    const auto isNear = [&](double time) { return std::abs(time - late) < kYear; };
    const auto near = std::size_t(std::ranges::count_if(times, isNear));
    // Where the recording itself takes years, no time is out of the way.
    double span = 0;
    double nearestOther = HUGE_VAL;
    for (const double time : times) {
      span = std::max(span, isNear(time) ? std::abs(time - late) : 0);
      nearestOther = std::min(nearestOther, isNear(time) ? HUGE_VAL : std::abs(time - late));
    }
    if (near < 3 || nearestOther < 10 * span)
      return;
    std::vector<std::size_t> main;
    std::vector<std::size_t> others;
    for (const std::size_t i : mKept)
      (isNear(mPoints[i].seconds) ? main : others).push_back(i);
    const bool areFew = others.size() <= std::min(kLongestSpike, near / 4);
    std::ranges::stable_sort(others, {}, [&](std::size_t i) { return mPoints[i].seconds; });
    const double longLeg = quantileOf(ofLegs(main, [&](auto a, auto b) { return mGlobe.metres(a, b); }), 0.9);
    const MainTrack track{.fixes = main, .time = late, .span = span, .longLeg = longLeg};
    std::vector<bool> isUnset(mPoints.size());
    for (auto first = others.begin(), last = first; first != others.end(); first = last) {
      const auto beforeGap = std::adjacent_find(first, others.end(), [&](std::size_t a, std::size_t b) {
        return mPoints[b].seconds - mPoints[a].seconds > 30 * kDay;
      });
      last = beforeGap == others.end() ? beforeGap : beforeGap + 1;
      if (hasWrongClock({first, last}, track, areFew))
        std::for_each(first, last, [&](std::size_t i) { isUnset[i] = true; });
    }
    std::erase_if(mKept, [&](std::size_t i) { return isUnset[i]; });
  }

  /// Whether a run of fixes, in the order of their times and years away from the track, are the track's own
  /// with a wrong clock. Their age alone is no sign of that: a storm's name is used again, and a ship sails
  /// again.
  bool hasWrongClock(std::span<const std::size_t> run, const MainTrack &track, bool areFew) const {
    const double start = mPoints[run.front()].seconds;
    const bool isBrief = mPoints[run.back()].seconds - start < kTimeToSetClock;
    const auto [first, last] = std::ranges::minmax(run);
    const bool interruptsTrack = track.fixes.front() < first && last < track.fixes.back();
    const auto adjoinsTrack = [&] {
      return std::ranges::any_of(track.fixes, [&](std::size_t i) {
        return std::min(mGlobe.metres(i, run.front()), mGlobe.metres(i, run.back())) <=
               100 + 3 * track.longLeg;
      });
    };
    if (interruptsTrack && (areFew || isBrief))
      return true;
    if (start < track.time && isAtOriginOfClocks(start))
      return isBrief || adjoinsTrack();
    const bool isCycleBehind = std::abs(start + kGpsCycle - track.time) < track.span + kDay;
    return (isCycleBehind || (start < track.time && isAtNewYear(start)) || (areFew && isBrief)) &&
           adjoinsTrack();
  }

  /// False if there are too few fixes to have habits, or if they were not made at an even rate.
  bool measureHabits() {
    const std::vector<double> paces = ofLegs(mKept, [&](auto a, auto b) { return pace(a, b); });
    mUsualPace = quantileOf(paces, mKept.size() < 40 ? 0.5 : 0.75);
    mUsualInterval = quantileOf(ofLegs(mKept, [&](auto a, auto b) { return secondsBetween(a, b); }), 0.5);
    return mMayBeDrawn ? mKept.size() >= 20 && quantileOf(paces, 0.85) < 3 * quantileOf(paces, 0.3)
                       : mKept.size() >= 5;
  }

  /// Whether a leg is far too quick for a track that goes at the `nearby` pace around it. `comesBack` says
  /// that it leads to or from one fix, after which the track goes on as before.
  bool isSudden(std::size_t a, std::size_t b, double nearby, bool comesBack) const {
    const double metres = mGlobe.metres(a, b);
    const double ratio = pace(a, b) / std::max({nearby, mUsualPace, 1e-9});
    if (!mIsTimed)
      return metres > 1000 && ratio > 15;
    const double seconds = secondsBetween(a, b);
    const bool isPause = seconds >= std::max(120.0, 10 * mUsualInterval);
    // There was time for a flight or a ferry.
    if ((isPause || seconds >= 1800) && pace(a, b) < kFasterThanFlight)
      return comesBack && !isPause && metres > 20'000 && ratio > 20;
    return metres > 100 && ratio > 4 && pace(a, b) > (seconds < 120 ? 10 : 30);
  }

  /// How many fixes from `first` on lie off the way from the last of `before`.
  std::size_t spikeAt(const std::vector<std::size_t> &before, std::size_t first) const {
    const std::size_t from = before.back();
    for (std::size_t next = first + 1; next <= first + kLongestSpike && next < mKept.size(); ++next) {
      const std::size_t to = mKept[next];
      const double bridge = mGlobe.metres(from, to);
      const auto isOff = [&](std::size_t i) {
        return std::min(mGlobe.metres(from, i), mGlobe.metres(i, to)) > 2 * bridge;
      };
      // A drawn line returns from a dead end to the very same point.
      if ((mMayBeDrawn && bridge == 0) || !std::all_of(&mKept[first], &mKept[next], isOff))
        continue;
      const double beside = std::min(before.size() > 1 ? pace(before[before.size() - 2], from) : HUGE_VAL,
                                     next + 1 < mKept.size() ? pace(to, mKept[next + 1]) : HUGE_VAL);
      const double nearby = std::max(pace(from, to) / (mIsTimed ? 1 : double(next - first + 1)), beside);
      const bool leaves = isSudden(from, mKept[first], nearby, next == first + 1);
      const bool returns = isSudden(mKept[next - 1], to, nearby, next == first + 1);
      if (mIsTimed ? leaves || returns : leaves && returns)
        return next - first;
    }
    return 0;
  }

  void dropSpikes() {
    std::vector<std::size_t> kept{mKept.front()};
    for (std::size_t i = 1; i < mKept.size(); ++i) {
      if (mGlobe.metres(kept.back(), mKept[i]) > 100)
        i += spikeAt(kept, i);
      kept.push_back(mKept[i]);
    }
    mKept = std::move(kept);
  }

  /// How many fixes at the start lie off a track that goes on calmly after them.
  std::size_t strayStart() const {
    for (std::size_t count = 1; count <= kLongestSpike && 3 * count < mKept.size(); ++count) {
      const std::size_t first = mKept[count];
      double fastest = 0;
      for (std::size_t i = count + 1; i <= count + kLongestSpike + 1 && i < mKept.size(); ++i)
        fastest = std::max(fastest, pace(mKept[i - 1], mKept[i]));
      // With no times, only its length tells a stray from a last long leg.
      const auto isOff = [&](std::size_t i) {
        return isSudden(i, first, fastest, false) && (mIsTimed || mGlobe.metres(i, first) > 1000 * fastest);
      };
      if (std::all_of(mKept.begin(), mKept.begin() + std::ptrdiff_t(count), isOff))
        return count;
    }
    return 0;
  }

  void dropEnds() {
    for (int end = 0; end < 2 && !mMayBeDrawn; ++end) {
      mKept.erase(mKept.begin(), mKept.begin() + std::ptrdiff_t(strayStart()));
      std::ranges::reverse(mKept);
    }
  }

  const std::vector<RoutePoint> &mPoints;
  bool mIsTimed;
  bool mMayBeDrawn;
  Globe mGlobe;
  std::vector<std::size_t> mKept;
  double mUsualPace = 0;
  double mUsualInterval = 1;
};

} // namespace

std::vector<bool> straysOf(const Route &route, bool mayBeDrawn) {
  return Cleaner(route, mayBeDrawn).strays();
}

} // namespace tl
