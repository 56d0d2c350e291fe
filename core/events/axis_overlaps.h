#pragma once

#include "core/events/span_finder.h"
#include "core/scene/ids.h"

namespace tl {

/// The extents of a footprint's places along one axis of the screen, in pixels from the anchor. Places above
/// each other have the same extent in x, for example, and it is stored once.
class PlaceExtents {
public:
  struct Extent {
    double low = 0;
    double high = 0;
  };

  /// The places must be added in their order.
  void addPlace(Extent extent) {
    const auto known = std::ranges::find_if(mDistinct, [&](Extent other) {
      return std::abs(other.low - extent.low) + std::abs(other.high - extent.high) < kTouch / 10;
    });
    mIndexOfPlace.push_back(int(known - mDistinct.begin()));
    if (known == mDistinct.end())
      mDistinct.push_back(extent);
  }

  const std::vector<Extent> &distinct() const { return mDistinct; }
  /// Returns where a place's extent is in `distinct`.
  int indexOf(PlaceIndex place) const { return mIndexOfPlace[place.index()]; }

private:
  std::vector<Extent> mDistinct;
  std::vector<int> mIndexOfPlace;
};

/// The offset between two anchors at one moment. It is along the axes of the screen, but in map units.
struct OffsetSample {
  double time = 0;
  MapPoint offset;
  double pixelSize = 1;
};

/// Finds when the places of two footprints overlap along one axis of the screen.
///
/// Two extents overlap while the offset between the anchors lies between a lower and an upper threshold. The
/// thresholds of all pairs of extents are sorted, so each step of the offset looks only at those near it.
/// Call `prepare` for two footprints, and then `begin`, `advance` and `end` for each window of time, in
/// order.
class AxisOverlaps {
public:
  explicit AxisOverlaps(double MapPoint::*coordinate) : mCoordinate(coordinate) {}

  /// The offset is that of the first footprint from the second. Both extents must outlive the search.
  void prepare(const PlaceExtents &first, const PlaceExtents &second) {
    mFirst = &first;
    mSecond = &second;
    mThresholds.clear();
    int pair = 0;
    for (const PlaceExtents::Extent moving : first.distinct()) {
      for (const PlaceExtents::Extent fixed : second.distinct()) {
        mThresholds.push_back({.pixels = fixed.low - moving.high + kTouch, .pair = pair, .isLower = true});
        mThresholds.push_back({.pixels = fixed.high - moving.low - kTouch, .pair = pair, .isLower = false});
        ++pair;
      }
    }
    std::ranges::sort(mThresholds, {}, &Threshold::pixels);
    // The list never shrinks, so that the next footprints can use its memory again.
    mPairs.resize(std::max<std::size_t>(mPairs.size(), pair));
    for (ExtentPair &one : mPairs)
      one.spans.clear();
  }

  void begin(const OffsetSample &sample) {
    for (ExtentPair &pair : mPairs) {
      pair.thresholdsMet = 0;
      pair.since = Time(sample.time);
    }
    for (const Threshold &threshold : mThresholds) {
      const bool isAbove = marginOf(sample, threshold) > 0;
      mPairs[threshold.pair].thresholdsMet += isAbove == threshold.isLower ? 1 : 0;
    }
  }

  /// Follows the offset from one sample to the next. `curvature` bounds its second derivative in between, and
  /// `sampleAt(time)` returns further samples where they are needed.
  void advance(const OffsetSample &from, const OffsetSample &to, double curvature, const auto &sampleAt) {
    const double length = to.time - from.time;
    const double error = curvature * length * length / 8 / std::min(from.pixelSize, to.pixelSize);
    const double fromPixels = from.offset.*mCoordinate / from.pixelSize;
    const double toPixels = to.offset.*mCoordinate / to.pixelSize;
    const double lowest = std::min(fromPixels, toPixels) - error - kTouch;
    const double highest = std::max(fromPixels, toPixels) + error + kTouch;

    mCrossings.clear();
    auto threshold = std::ranges::lower_bound(mThresholds, lowest, {}, &Threshold::pixels);
    for (; threshold != mThresholds.end() && threshold->pixels <= highest; ++threshold) {
      findCrossings(*threshold, {.time = from.time, .margin = marginOf(from, *threshold)},
                    {.time = to.time, .margin = marginOf(to, *threshold)}, curvature, sampleAt);
    }
    if (mCrossings.size() > 1)
      std::ranges::sort(mCrossings, {}, &Crossing::time);
    for (const Crossing &crossing : mCrossings) {
      ExtentPair &pair = mPairs[crossing.pair];
      if (pair.overlaps() && !crossing.isInward)
        append(pair.spans, {pair.since, Time(std::ceil(crossing.time))});
      pair.thresholdsMet += crossing.isInward ? 1 : -1;
      pair.since = Time(std::floor(crossing.time));
    }
  }

  void end(Time time) {
    for (ExtentPair &pair : mPairs) {
      if (pair.overlaps())
        append(pair.spans, {pair.since, time});
    }
  }

  /// Returns when a place of the first footprint and one of the second overlap along this axis.
  const SpanSet &spansOf(PlaceIndex first, PlaceIndex second) const {
    return mPairs[mFirst->indexOf(first) * mSecond->distinct().size() + mSecond->indexOf(second)].spans;
  }

private:
  struct Threshold {
    double pixels = 0;
    int pair = 0;
    bool isLower = false;
  };
  /// One extent of each footprint.
  struct ExtentPair {
    SpanSet spans;
    int thresholdsMet = 0; ///< The offset is on the inner side of so many of the pair's two thresholds.
    Time since = 0;        ///< That count last changed in this millisecond.

    bool overlaps() const { return thresholdsMet == 2; }
  };
  struct Crossing {
    double time = 0;
    int pair = 0;
    bool isInward = false;
  };
  struct MarginSample {
    double time = 0;
    double margin = 0;
  };

  /// Returns how far the offset is above the threshold, in map units.
  double marginOf(const OffsetSample &sample, const Threshold &threshold) const {
    return sample.offset.*mCoordinate - threshold.pixels * sample.pixelSize;
  }

  /// Adds a crossing for each change of the margin's sign, with a time that lies in the right millisecond.
  void findCrossings(const Threshold &threshold, MarginSample first, MarginSample last, double curvature,
                     const auto &sampleAt) {
    constexpr double kNegligibleMilliseconds = 1e-4;
    const double length = last.time - first.time;
    const double change = std::abs(last.margin - first.margin);
    const double error = curvature * length * length / 8; // The margin lies this near to its chord.
    const bool changesSign = (first.margin > 0) != (last.margin > 0);
    const bool isMonotone = change > 4 * error || error == 0 || length < kShortestInterval;
    if (!changesSign && (isMonotone || std::min(std::abs(first.margin), std::abs(last.margin)) > error))
      return;
    double cut = first.time + length / 2;
    if (isMonotone) {
      // There is exactly one crossing, and it lies within the uncertainty of the chord's root.
      const double root = first.time + length * first.margin / (first.margin - last.margin);
      const double uncertainty = length < kShortestInterval ? 0 : error * length / change;
      if (uncertainty < kNegligibleMilliseconds ||
          std::floor(root - uncertainty) == std::floor(root + uncertainty)) {
        const bool rises = last.margin > 0;
        mCrossings.push_back({.time = root, .pair = threshold.pair, .isInward = rises == threshold.isLower});
        return;
      }
      // A cut just beside the root takes off more than half, and so converges faster than bisection.
      cut = root < cut ? std::min(cut, root + uncertainty) : std::max(cut, root - uncertainty);
    }
    const MarginSample atCut{.time = cut, .margin = marginOf(sampleAt(cut), threshold)};
    findCrossings(threshold, first, atCut, curvature, sampleAt);
    findCrossings(threshold, atCut, last, curvature, sampleAt);
  }

  double MapPoint::*mCoordinate;
  const PlaceExtents *mFirst = nullptr;
  const PlaceExtents *mSecond = nullptr;
  std::vector<Threshold> mThresholds;
  std::vector<ExtentPair> mPairs;
  std::vector<Crossing> mCrossings;
};

} // namespace tl
