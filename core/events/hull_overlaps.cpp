#include "core/events/hull_overlaps.h"

#include "core/events/parallel_events.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"
#include "core/events/swept_bounds.h"
#include "core/model/grouped.h"

namespace tl {
namespace {

/// The spatial index knows nothing of time. So the film is cut into equal buckets of time, and each gets an
/// index of the swept bounds that reach into it.
class TimeBuckets {
public:
  TimeBuckets(const std::vector<SweptBounds> &bounds, Span period) : mStart(period.start) {
    double totalLength = 0;
    for (const SweptBounds &one : bounds)
      totalLength += double(one.span.length());
    mLength = std::max(Time(kSpansPerBucket * totalLength / double(bounds.size())),
                       period.length() / kMostBuckets) +
              1;
    mMembers = Grouped<int>::collect(bucketOf(period.end) + 1, [&](auto emit) {
      for (int i = 0; i < int(bounds.size()); ++i) {
        const Span span = bounds[i].span;
        for (int bucket = bucketOf(span.start); bucket <= bucketOf(span.end - 1); ++bucket)
          emit(bucket, i);
      }
    });
  }

  int count() const { return mMembers.size(); }
  int bucketOf(Time instant) const { return int((instant - mStart) / mLength); }
  /// Returns the indices of the swept bounds that reach into a bucket.
  std::span<const int> membersOf(int bucket) const { return mMembers[bucket]; }
  /// Returns the share of the members of all buckets that come before this one.
  double shareBefore(int bucket, std::size_t member) const {
    return double(mMembers.first(bucket) + member) / double(mMembers.items().size());
  }

private:
  /// A bucket is this many times as long as the mean span, so that most spans lie in just one.
  static constexpr double kSpansPerBucket = 3;
  static constexpr Time kMostBuckets = 2000;

  Time mStart;
  Time mLength = 1;
  Grouped<int> mMembers;
};

class HullOverlapFinder {
public:
  /// There must be some swept bounds. All arguments must outlive the finder.
  HullOverlapFinder(const KeyframeTree &tree, const Scene &scene, const std::vector<SweptBounds> &bounds,
                    const Control &control)
      : mTree(tree), mScene(scene), mBounds(bounds), mControl(control),
        mBuckets(bounds, tree.camera().period()), mHulls(scene.footprints().size()), mFound(bounds.size()) {
    for (std::size_t index = 0; index < bounds.size(); ++index) {
      const FootprintId footprint = bounds[index].footprint;
      if (index == 0 || footprint != bounds[index - 1].footprint)
        mHulls[footprint.index()] = scene.footprint(footprint).hull();
    }
  }

  /// Returns a list of overlaps for each of the swept bounds.
  std::vector<std::vector<HullOverlap>> findAll() && {
    for (int bucket = 0; bucket < mBuckets.count(); ++bucket)
      searchBucket(bucket);
    return std::move(mFound);
  }

private:
  void searchBucket(int bucket) {
    constexpr std::size_t kMembersPerReport = 256;
    const std::span<const int> members = mBuckets.membersOf(bucket);
    std::vector<Envelope> grounds;
    for (const int member : members)
      grounds.push_back(mBounds[member].ground);
    const SpatialIndex index(grounds);
    parallelFor(members.size(), mControl, [&](std::size_t i) {
      addOverlapsOf(members[i], bucket, index);
      if (i % kMembersPerReport == 0)
        mControl.report(mBuckets.shareBefore(bucket, i));
    });
  }

  void addOverlapsOf(int member, int bucket, const SpatialIndex &index) {
    // A single pair can overlap countless times on a spinning map, so such a pair is checked at once.
    constexpr std::size_t kManySpans = 1000;
    const SweptBounds &own = mBounds[member];
    const std::span<const int> members = mBuckets.membersOf(bucket);
    std::vector<HullOverlap> &overlaps = mFound[member];
    const std::size_t countBefore = overlaps.size();
    SpanSet spans;
    for (const int neighbour : index.find(own.ground)) {
      const SweptBounds &other = mBounds[members[neighbour]];
      const Span shared = own.span.intersection(other.span);
      // Each pair is tested once: for the earlier label, and in the bucket in which their shared time begins.
      if (mScene.labelOf(other.footprint) <= mScene.labelOf(own.footprint) || shared.empty() ||
          mBuckets.bucketOf(shared.start) != bucket)
        continue;
      findSpansOfPair(own.footprint, other.footprint, shared, spans);
      for (const Span span : spans)
        overlaps.push_back({.footprint = own.footprint, .otherFootprint = other.footprint, .span = span});
      if (spans.size() > kManySpans)
        mLimit.check(double(mCount + overlaps.size()));
    }
    mCount += overlaps.size() - countBefore;
    mLimit.check(double(mCount));
  }

  /// The result replaces what is in `spans`, which saves an allocation for each of millions of pairs.
  void findSpansOfPair(FootprintId firstId, FootprintId secondId, Span window, SpanSet &spans) const {
    const Footprint &first = mScene.footprint(firstId);
    const Footprint &second = mScene.footprint(secondId);
    if (first.turns() || second.turns()) {
      spans = whenTurningLabelOverlaps(mTree, first, second, window);
      return;
    }
    spans.clear();
    const InsideBox overlap = InsideBox::overlap(mHulls[firstId.index()], mHulls[secondId.index()]);
    const AnchorOffset offset = AnchorOffset::from(second.uprightAnchor(), first.uprightAnchor());
    SpanFinder(mTree.forUpright(), overlap, offset, spans).search(window);
  }

  const KeyframeTree &mTree;
  const Scene &mScene;
  const std::vector<SweptBounds> &mBounds;
  const Control &mControl;
  TimeBuckets mBuckets;
  /// This holds the hull of each footprint that is in `mBounds`, by its id. The other items stay empty.
  std::vector<Box> mHulls;
  /// Under a tilt, each overlap is found in many pieces, for which the higher limit holds.
  Limit mLimit{mTree.tiltedViews() ? Quantity::Overlaps : Quantity::Conflicts};
  std::atomic<std::size_t> mCount = 0;
  std::vector<std::vector<HullOverlap>> mFound;
};

std::vector<HullOverlap> withPiecesJoined(const std::vector<HullOverlap> &pieces) {
  std::vector<HullOverlap> whole;
  for (const HullOverlap &piece : pieces) {
    const bool continuesLast = !whole.empty() && whole.back().footprint == piece.footprint &&
                               whole.back().otherFootprint == piece.otherFootprint &&
                               whole.back().span.meets(piece.span);
    if (continuesLast)
      whole.back().span = whole.back().span.hull(piece.span);
    else
      whole.push_back(piece);
  }
  return whole;
}

} // namespace

std::vector<HullOverlap> findHullOverlaps(const KeyframeTree &tree, const Scene &scene,
                                          const std::vector<FootprintSpan> &inView, const Control &control) {
  const std::vector<FootprintSpan> spans = unitedByFootprint(inView);
  const std::vector<SweptBounds> bounds =
      tree.tiltedViews() ? sweptBoundsOnScreen(*tree.tiltedViews(), scene.footprintList(), spans)
                         : sweptBoundsOf(tree, scene.footprintList(), spans, 0);
  if (bounds.empty())
    return {};
  std::vector<HullOverlap> overlaps =
      concatenatedEvents(HullOverlapFinder(tree, scene, bounds, control).findAll());

  // The list is already sorted by footprint, so the parts can be sorted by themselves, in parallel.
  const std::vector<std::span<HullOverlap>> groups = groupedByFootprint(std::span(overlaps));
  parallelFor(groups.size(), control, [&](std::size_t group) {
    std::ranges::sort(groups[group], {}, [](const HullOverlap &overlap) {
      return std::pair(overlap.otherFootprint.index(), overlap.span.start);
    });
  });
  // All labels move under a tilt, so each overlap comes in many pieces, and the scene would seem crowded.
  if (tree.tiltedViews())
    return withPiecesJoined(overlaps);
  return overlaps;
}

} // namespace tl
