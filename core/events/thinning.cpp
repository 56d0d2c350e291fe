#include "core/events/thinning.h"

#include "core/events/hull_overlaps.h"
#include "core/events/label_depths.h"
#include "core/events/place_overlaps.h"
#include "core/run/parallel.h"
#include "core/run/random.h"

#include <map>

namespace tl {
namespace {

/// The size of an instance, as the number of conflicts between labels and of overlaps between their places.
struct InstanceSize {
  double conflicts = 0;
  double overlaps = 0;
};

/// Thinning aims at this size, which a search can solve well within seconds.
constexpr InstanceSize kSizeAfterThinning{.conflicts = 400'000, .overlaps = 3'000'000};
/// Thinning aims at no more than this share of a hard limit, since an estimate from a sample may be too low.
constexpr double kShareOfLimit = 0.85;
/// The size of an instance is estimated from about this many footprints. More would be truer, and slower.
constexpr double kFootprintsInSample = 2000;
/// The overlaps of places are counted in at most this many of the sample's overlaps of hulls.
constexpr std::size_t kHullOverlapsInSample = 20'000;
/// With fewer spans in view than this, building the instance is simply tried, without an estimate.
constexpr double kFewestSpansToEstimate = 4 * kFootprintsInSample;
constexpr double kFewestSpansToEstimateInDeepZoom = 0.5 * kFootprintsInSample;
/// Building the whole instance is not even tried if it is estimated at so many times the allowed size.
constexpr double kLoadNotWorthTrying = 1.5;

/// Returns the spans that `isChosen` accepts. Those that were only cut apart by zoom levels are joined again.
std::vector<FootprintSpan> chosenSpans(const std::vector<SpanWithDepth> &spans, const auto &isChosen) {
  std::vector<FootprintSpan> chosen;
  for (const SpanWithDepth &next : spans) {
    if (!isChosen(next))
      continue;
    const bool continuesLast = !chosen.empty() && chosen.back().footprint == next.footprint &&
                               chosen.back().span.end == next.span.start;
    if (continuesLast)
      chosen.back().span.end = next.span.end;
    else
      chosen.push_back({.footprint = next.footprint, .span = next.span});
  }
  return chosen;
}

/// Counts the footprints that have a span no deeper than `deepest`.
int countFootprintsDownTo(int deepest, const std::vector<SpanWithDepth> &spans) {
  int count = 0;
  std::optional<FootprintId> lastCounted;
  for (const SpanWithDepth &span : spans) {
    if (span.depth <= deepest && lastCounted != span.footprint) {
      lastCounted = span.footprint;
      ++count;
    }
  }
  return count;
}

/// Returns the least depth down to which labels must be kept for an overlap to occur, or else `deepest`.
int depthOfOverlap(const HullOverlap &overlap, const std::vector<SpanWithDepth> &spans, int deepest) {
  int depth = deepest;
  for (const SpanWithDepth &one : eventsOf(overlap.footprint, spans)) {
    for (const SpanWithDepth &other : eventsOf(overlap.otherFootprint, spans)) {
      if (one.span.intersection(other.span).overlaps(overlap.span))
        depth = std::min(depth, std::max(one.depth, other.depth));
    }
  }
  return depth;
}

/// Chooses the depth down to which labels are kept. A *load* is here an estimated size of the instance,
/// divided by the size that is allowed, so an instance fits if its load is at most 1.
class Thinner {
public:
  explicit Thinner(InstanceBuilder &builder)
      : mBuilder(builder), mScene(builder.scene()), mHardLimit{.conflicts = builder.conflictLimit().most(),
                                                               .overlaps = Limit(Quantity::Overlaps).most()} {
    for (const KeptLabel &kept : builder.options().kept)
      mKeptSpans[LabelId(kept.label)].push_back(kept.span);
  }

  /// An estimate saves the time and the memory of a try that is bound to fail. A deep zoom is thinned as soon
  /// as it is well above the size that thinning aims at, and any other film only at the hard limits.
  bool isClearlyTooLarge(const std::vector<FootprintSpan> &inView) {
    const bool isDeepZoom = mBuilder.isDeepZoom();
    if (double(inView.size()) < (isDeepZoom ? kFewestSpansToEstimateInDeepZoom : kFewestSpansToEstimate))
      return false;
    std::vector<SpanWithDepth> allOnTop;
    allOnTop.reserve(inView.size());
    for (const FootprintSpan &one : inView)
      allOnTop.push_back({.footprint = one.footprint, .span = one.span, .depth = 0});
    const InstanceSize allowed = isDeepZoom ? kSizeAfterThinning : mHardLimit;
    return estimateLoadsByDepth(allOnTop, 0, allowed).front() > kLoadNotWorthTrying;
  }

  Instance buildThinned(const std::vector<FootprintSpan> &inView) {
    std::vector<SpanWithDepth> spans = depthsOf(mBuilder.tree(), mScene, inView, mBuilder.control());
    int depth = kHopelessDepth - 1;
    while (true) {
      try {
        depth = estimateDepthThatFits(spans, depth);
        return buildDownTo(depth, spans);
      } catch (const LimitExceeded &) {
        if (depth == 0 && !sinkLighterHalf(spans, mScene))
          throw;
      }
      depth /= 2;
    }
  }

private:
  /// Returns, for each depth, the load of the instance that keeps the spans down to that depth. It is
  /// estimated from a random sample of the footprints down to `deepest`.
  std::vector<double> estimateLoadsByDepth(const std::vector<SpanWithDepth> &spans, int deepest,
                                           InstanceSize allowed) {
    const double sampledShare =
        std::min(1.0, kFootprintsInSample / (countFootprintsDownTo(deepest, spans) + 1));
    const auto isSampled = [&](const SpanWithDepth &span) {
      return span.depth <= deepest && Random(span.footprint.index()).chance(sampledShare);
    };
    const std::vector<FootprintSpan> sample = chosenSpans(spans, isSampled);
    const std::vector<HullOverlap> hullOverlaps =
        findHullOverlaps(mBuilder.tree(), mScene, sample, mBuilder.control());
    const PlaceOverlaps placeOverlaps(mBuilder.tree(), mBuilder.mainPlaces().footprints(sample), sample);

    const std::size_t stride = hullOverlaps.size() / kHullOverlapsInSample + 1;
    // An overlap is in the sample only if both its footprints are, so it stands for this many in the scene.
    const double represented = double(stride) / sampledShare / sampledShare;
    // However little an overlap adds to the crowding, it counts in full against the hard limit.
    const double leastConflictLoad = 1 / std::max(allowed.conflicts, kShareOfLimit * mHardLimit.conflicts);
    std::vector<double> conflictLoadAtDepth(kHopelessDepth);
    std::vector<double> overlapLoadAtDepth(kHopelessDepth);
    std::vector<std::size_t> placeOverlapCounts((hullOverlaps.size() + stride - 1) / stride);
    parallelFor(placeOverlapCounts.size(), mBuilder.control(), [&](std::size_t index) {
      placeOverlapCounts[index] = placeOverlaps.within({&hullOverlaps[index * stride], 1}).size();
    });
    for (std::size_t index = 0; index < placeOverlapCounts.size(); ++index) {
      const HullOverlap &overlap = hullOverlaps[index * stride];
      const int depth = depthOfOverlap(overlap, spans, deepest);
      const double conflictLoad =
          std::max(mBuilder.crowdingOf(overlap) / allowed.conflicts, leastConflictLoad);
      const double overlapLoad = double(placeOverlapCounts[index]) / allowed.overlaps;
      conflictLoadAtDepth[depth] += conflictLoad * represented;
      overlapLoadAtDepth[depth] += overlapLoad * represented;
    }

    std::vector<double> loads(kHopelessDepth);
    double conflictLoad = 0;
    double overlapLoad = 0;
    for (int depth = 0; depth < kHopelessDepth; ++depth) {
      conflictLoad += conflictLoadAtDepth[depth];
      overlapLoad += overlapLoadAtDepth[depth];
      loads[depth] = std::max(conflictLoad, overlapLoad);
    }
    return loads;
  }

  /// Returns the greatest depth, up to `deepest`, at which the instance is estimated to fit.
  int estimateDepthThatFits(const std::vector<SpanWithDepth> &spans, int deepest) {
    const InstanceSize allowed{
        .conflicts = std::min(kSizeAfterThinning.conflicts, kShareOfLimit * mHardLimit.conflicts),
        .overlaps = std::min(kSizeAfterThinning.overlaps, kShareOfLimit * mHardLimit.overlaps)};
    const auto estimateFromSampleDownTo = [&](int depth) {
      const std::vector<double> loads = estimateLoadsByDepth(spans, depth, allowed);
      return int(std::ranges::upper_bound(loads, 1.0) - loads.begin()) - 1;
    };
    // The first estimate only rules out the labels that are far too deep. The second sample is drawn from
    // the rest, and so holds a larger share of the labels that matter.
    const int rough = estimateFromSampleDownTo(deepest);
    const int generous = std::clamp(2 * (rough + kDepthPerLayer), 0, deepest);
    return std::clamp(estimateFromSampleDownTo(generous), 0, generous);
  }

  bool isKept(const SpanWithDepth &one) const {
    const auto kept = mKeptSpans.find(mScene.labelOf(one.footprint));
    return kept != mKeptSpans.end() &&
           std::ranges::any_of(kept->second, [&](Span span) { return span.overlaps(one.span); });
  }

  Instance buildDownTo(int depth, const std::vector<SpanWithDepth> &spans) {
    // Kept labels come in addition to the others, so that keeping one never pushes another out.
    const auto remains = [&](const SpanWithDepth &span) { return span.depth <= depth || isKept(span); };
    int thinnedLabels = 0;
    std::vector<Omission> omissions;
    for (const SpanWithDepth &next : spans) {
      if (remains(next))
        continue;
      const int label = mScene.labelOf(next.footprint).index();
      const bool isNewLabel = omissions.empty() || omissions.back().label != label;
      if (isNewLabel)
        ++thinnedLabels;
      if (isNewLabel || !omissions.back().span.meets(next.span))
        omissions.push_back({.label = label, .span = next.span});
      else
        omissions.back().span = omissions.back().span.hull(next.span);
    }
    return mBuilder.build(chosenSpans(spans, remains)).thinnedBy(thinnedLabels, std::move(omissions));
  }

  InstanceBuilder &mBuilder;
  const Scene &mScene;
  InstanceSize mHardLimit;
  std::map<LabelId, std::vector<Span>> mKeptSpans;
};

} // namespace

Instance buildThinnedIfNeeded(InstanceBuilder &builder, const std::vector<FootprintSpan> &inView) {
  Thinner thinner(builder);
  try {
    if (!thinner.isClearlyTooLarge(inView))
      return builder.build(inView);
  } catch (const LimitExceeded &) { // NOLINT(bugprone-empty-catch): the thinning below is the answer to it.
  }
  return thinner.buildThinned(inView);
}

} // namespace tl
