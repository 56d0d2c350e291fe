#include "core/events/whole_names.h"

#include "core/events/parallel_events.h"
#include "core/events/presences.h"
#include "core/events/span_finder.h"
#include "core/events/turning_presences.h"

namespace tl {
namespace {

/// Finds when the places of one footprint are in view, but not wholly inside the safe part of it.
class CutFinder {
public:
  /// The finder looks for cuts only in the spans of time that `windows` lists.
  CutFinder(const KeyframeTree &tree, const Footprint &footprint, const InstanceOptions &options,
            const SpanSet &windows)
      : mTree(tree), mFootprint(footprint), mMinVisible(options.minVisible) {
    mSafeFrame = tree.camera().safeFrame(options.edge.safeArea);
    mNearEdge = without(windows, whenInside(footprint.hull(), windows));
  }

  SpanSet whenCut(PlaceIndex place) const {
    if (mFootprint.turns()) {
      const SpanSet whole = whenTurningLabelIsInside(mTree, mFootprint, mSafeFrame, mNearEdge);
      return whenTurningLabelIsInView(mTree, mFootprint, mMinVisible, without(mNearEdge, whole));
    }
    const Box &box = mFootprint.place(place).box;
    return whenBoxIsInView(mTree, mFootprint, box, mMinVisible,
                           without(mNearEdge, whenInside(box, mNearEdge)));
  }

private:
  SpanSet whenInside(const Box &box, const SpanSet &windows) const {
    const Box roomForAnchor = InsideBox::containment(box, mSafeFrame).box;
    if (roomForAnchor.width < 0 || roomForAnchor.height < 0)
      return {};
    return spansWhereUpright(mTree, InsideBox{.box = roomForAnchor.grown(kTouch)}, mFootprint, windows);
  }

  const KeyframeTree &mTree;
  const Footprint &mFootprint;
  double mMinVisible;
  Box mSafeFrame;
  SpanSet mNearEdge;
};

/// All presences belong to the footprint.
std::vector<PlacePresence> withoutLongCuts(std::span<PlacePresence> presences, const KeyframeTree &tree,
                                           const Footprint &footprint, const InstanceOptions &options) {
  const Time longestCut = options.edge.longestCut.value_or(kNever);
  // A cut may go on under the footprint that takes over from this one, so the search reaches beyond its
  // times.
  const Span period = tree.camera().period();
  SpanSet windows;
  for (const Span span : unitedSpansOf(presences))
    append(windows, span.grown(std::min(longestCut, period.length())).intersection(period));
  if (footprint.onScreen)
    windows = intersection(windows, footprint.onScreen->times);
  const CutFinder finder(tree, footprint, options, windows);

  std::vector<PlacePresence> kept;
  for (PlacePresence &presence : presences) {
    const SpanSet cuts = finder.whenCut(presence.place);
    SpanSet longCuts = cuts;
    // A film's first and last pictures are held, as a thumbnail or for an editor, so a cut in them is long
    // too.
    std::erase_if(longCuts, [&](Span cut) {
      return cut.length() <= longestCut && cut.start > period.start && cut.end < period.end;
    });
    const SpanSet idle = united(std::move(presence.idle), options.edge.safeArea > 0 ? cuts : longCuts);
    // A label that has to fade anyway is not shown for the moments in which its anchor is beyond the edge.
    SpanSet closed = idle;
    std::erase_if(closed, [&](Span span) { return intersection(longCuts, {span}).empty(); });
    for (const Span span : footprint.pinned ? SpanSet{presence.span} : complement(closed, presence.span)) {
      kept.push_back({.footprint = presence.footprint,
                      .place = presence.place,
                      .span = span,
                      .weight = presence.weight,
                      .idle = intersection(idle, {span})});
    }
  }
  return kept;
}

} // namespace

std::vector<PlacePresence> withWholeNames(std::vector<PlacePresence> presences, const KeyframeTree &tree,
                                          FootprintList footprints, const InstanceOptions &options,
                                          const Control &control) {
  const bool hasSafeArea = options.edge.safeArea > 0;
  if (!options.edge.longestCut && !hasSafeArea)
    return presences;
  const std::vector<std::span<PlacePresence>> groups = groupedByFootprint(std::span(presences));
  const auto presencesOfGroup = [&](std::size_t group) {
    const std::span<PlacePresence> own = groups[group];
    const Footprint &footprint = footprints[own.front().footprint];
    const bool hasChoiceOfPlaces = footprint.idlesAtEdge || footprint.isSite;
    return hasChoiceOfPlaces || hasSafeArea ? withoutLongCuts(own, tree, footprint, options)
                                            : std::vector(own.begin(), own.end());
  };
  return findEventsInParallel<PlacePresence>(groups.size(), Limit(Quantity::Points), control,
                                             presencesOfGroup);
}

} // namespace tl
