#include "core/camera/strays.h"

#include "core/camera/quantiles.h"
#include "core/camera/wrong_clocks.h"

namespace tl {
namespace {

/// No airliner makes this many metres per second.
constexpr double kFasterThanFlight = 400;
/// A leg of no more metres than this is never a jump.
constexpr double kShortestJump = 100;
/// A fix at longitude and latitude 0 is believed if the track comes within this many metres of it.
constexpr double kNearOrigin = 100'000;

/// Removes the strays from a list of fixes, one kind after the other. The *pace* of a leg is its speed, or
/// its length if the fixes have no times.
class StrayFinder {
public:
  StrayFinder(const Route &route, bool mayBeDrawn)
      : mPoints(route.points), mIsTimed(route.isRecorded), mMayBeDrawn(mayBeDrawn && !route.isRecorded),
        mSphere(route.points) {}

  std::vector<bool> strays() && {
    for (std::size_t fix = 0; fix < mPoints.size(); ++fix) {
      // Some tracks count their longitude on past the antimeridian.
      if (std::abs(mPoints[fix].position.lat) <= 90 && std::abs(mPoints[fix].position.lon) <= 720)
        mKept.push_back(fix);
    }
    dropFixesAtOrigin();
    if (mIsTimed) {
      const std::vector<bool> hasWrongClock = findWrongClocks(mPoints, mSphere, mKept);
      std::erase_if(mKept, [&](std::size_t fix) { return hasWrongClock[fix]; });
    }
    if (measureUsualPace()) {
      // One flaw can hide another beside it, so the search is repeated.
      for (int pass = 0; pass < 2; ++pass) {
        dropStrayEnds();
        dropSpikes();
      }
      dropStrayEnds();
    }
    std::vector<bool> isStray(mPoints.size(), true);
    for (const std::size_t fix : mKept)
      isStray[fix] = false;
    return isStray;
  }

private:
  bool isAtOrigin(std::size_t fix) const {
    return mPoints[fix].position.lon == 0 && mPoints[fix].position.lat == 0;
  }
  double secondsBetween(std::size_t a, std::size_t b) const {
    return mIsTimed ? std::max(1.0, std::abs(mPoints[b].seconds - mPoints[a].seconds)) : 1;
  }
  double paceBetween(std::size_t a, std::size_t b) const {
    return mSphere.metres(a, b) / secondsBetween(a, b);
  }

  /// Receivers write 0, 0 when they have no position. But a track may really pass that point, so such a fix
  /// is dropped only if it is far from its neighbours.
  void dropFixesAtOrigin() {
    std::vector<std::size_t> others = mKept;
    std::erase_if(others, [&](std::size_t fix) { return isAtOrigin(fix); });
    if (others.size() < 2 || others.size() == mKept.size())
      return;
    const double longLeg = quantileOf(mSphere.legsAlong(others), 0.9);
    const double tooFar = std::max(kNearOrigin, (mMayBeDrawn ? 20 : 4) * longLeg);
    std::erase_if(mKept, [&](std::size_t fix) {
      if (!isAtOrigin(fix))
        return false;
      const auto next = std::min(std::ranges::lower_bound(others, fix), others.end() - 1);
      const auto previous = next == others.begin() ? next : next - 1;
      return std::min(mSphere.metres(fix, *next), mSphere.metres(fix, *previous)) > tooFar;
    });
  }

  /// Returns whether the fixes have a usual pace, against which a jump stands out. They have none if they are
  /// too few, or if they are the vertices of a drawn line, whose legs are of all lengths.
  bool measureUsualPace() {
    std::vector<double> paces;
    std::vector<double> intervals;
    for (std::size_t i = 1; i < mKept.size(); ++i) {
      paces.push_back(paceBetween(mKept[i - 1], mKept[i]));
      intervals.push_back(secondsBetween(mKept[i - 1], mKept[i]));
    }
    // In a short track, the strays themselves could make up the fastest quarter.
    mUsualPace = quantileOf(paces, mKept.size() < 40 ? 0.5 : 0.75);
    mUsualInterval = medianOf(intervals);
    if (!mMayBeDrawn)
      return mKept.size() >= 5;
    const bool legsAreAlike = quantileOf(paces, 0.85) < 3 * quantileOf(paces, 0.3);
    return mKept.size() >= 20 && legsAreAlike;
  }

  /// Returns whether a leg is far too quick for a track that goes at `paceNearby` around it. `isLoneFix` says
  /// that the leg leads to or from a single fix, after which the track goes on as before.
  bool isJump(std::size_t from, std::size_t to, double paceNearby, bool isLoneFix) const {
    const double metres = mSphere.metres(from, to);
    const double pace = paceBetween(from, to);
    const double timesAsFast = pace / std::max({paceNearby, mUsualPace, 1e-9});
    if (!mIsTimed)
      return metres > 1000 && timesAsFast > 15;
    const double seconds = secondsBetween(from, to);
    const bool isGapInRecording = seconds >= std::max(120.0, 10 * mUsualInterval);
    const bool mayBeFlightOrFerry = (isGapInRecording || seconds >= 1800) && pace < kFasterThanFlight;
    if (mayBeFlightOrFerry)
      return isLoneFix && !isGapInRecording && metres > 20'000 && timesAsFast > 20;
    // A few minutes are enough for a walker to get into a car, so a longer leg has to be faster to be a jump.
    const double leastPaceOfJump = seconds < 120 ? 10 : 30;
    return metres > kShortestJump && timesAsFast > 4 && pace > leastPaceOfJump;
  }

  /// A *spike* is a few fixes that jump off the track and back. This returns the length of the one that
  /// begins at position `first` of the kept fixes, or 0. `before` has the good fixes up to there.
  std::size_t lengthOfSpikeAt(std::size_t first, const std::vector<std::size_t> &before) const {
    const std::size_t from = before.back();
    for (std::size_t length = 1; length <= kLongestFlaw && first + length < mKept.size(); ++length) {
      const std::span<const std::size_t> spike = std::span(mKept).subspan(first, length);
      const std::size_t to = mKept[first + length];
      const double shortCut = mSphere.metres(from, to);
      const auto isOffTrack = [&](std::size_t fix) {
        return std::min(mSphere.metres(from, fix), mSphere.metres(fix, to)) > 2 * shortCut;
      };
      // A drawn line returns from a dead end to the very same point.
      const bool isDeadEnd = mMayBeDrawn && shortCut == 0;
      if (isDeadEnd || !std::ranges::all_of(spike, isOffTrack))
        continue;
      const double paceBefore = before.size() > 1 ? paceBetween(before[before.size() - 2], from) : HUGE_VAL;
      const double paceAfter =
          first + length + 1 < mKept.size() ? paceBetween(to, mKept[first + length + 1]) : HUGE_VAL;
      // Without times, the short cut stands for as many legs as it replaces.
      const double paceOfShortCut = paceBetween(from, to) / (mIsTimed ? 1 : double(length + 1));
      const double paceNearby = std::max(paceOfShortCut, std::min(paceBefore, paceAfter));
      const bool jumpsOff = isJump(from, spike.front(), paceNearby, length == 1);
      const bool jumpsBack = isJump(spike.back(), to, paceNearby, length == 1);
      if (mIsTimed ? jumpsOff || jumpsBack : jumpsOff && jumpsBack)
        return length;
    }
    return 0;
  }

  void dropSpikes() {
    std::vector<std::size_t> good{mKept.front()};
    for (std::size_t i = 1; i < mKept.size(); ++i) {
      if (mSphere.metres(good.back(), mKept[i]) > kShortestJump)
        i += lengthOfSpikeAt(i, good);
      good.push_back(mKept[i]);
    }
    mKept = std::move(good);
  }

  /// Returns how many fixes at the start lie off a track that goes on calmly after them.
  std::size_t countStraysAtStart() const {
    for (std::size_t count = 1; count <= kLongestFlaw && 3 * count < mKept.size(); ++count) {
      const std::size_t firstGood = mKept[count];
      double fastestAfter = 0;
      for (std::size_t i = count + 1; i <= count + kLongestFlaw + 1 && i < mKept.size(); ++i)
        fastestAfter = std::max(fastestAfter, paceBetween(mKept[i - 1], mKept[i]));
      const auto isOffTrack = [&](std::size_t fix) {
        // Without times, only an extreme length tells a stray from a long first leg.
        const bool isFarEnough = mIsTimed || mSphere.metres(fix, firstGood) > 1000 * fastestAfter;
        return isFarEnough && isJump(fix, firstGood, fastestAfter, false);
      };
      if (std::ranges::all_of(std::span(mKept).first(count), isOffTrack))
        return count;
    }
    return 0;
  }

  void dropStrayEnds() {
    if (mMayBeDrawn)
      return;
    // The list is reversed twice, so that the same search serves for both its ends.
    for (int end = 0; end < 2; ++end) {
      mKept.erase(mKept.begin(), mKept.begin() + std::ptrdiff_t(countStraysAtStart()));
      std::ranges::reverse(mKept);
    }
  }

  const std::vector<RoutePoint> &mPoints;
  bool mIsTimed;
  bool mMayBeDrawn;
  SpherePoints mSphere;
  std::vector<std::size_t> mKept; ///< It holds the indices of the fixes that are not yet known as strays.
  double mUsualPace = 0;
  double mUsualInterval = 1; ///< The fixes are usually this many seconds apart.
};

} // namespace

std::vector<bool> straysOf(const Route &route, bool mayBeDrawn) {
  return StrayFinder(route, mayBeDrawn).strays();
}

} // namespace tl
