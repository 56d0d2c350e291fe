#include "core/events/place_presences.h"

#include "core/events/parallel_events.h"
#include "core/events/presences.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"
#include "core/events/turning_presences.h"

namespace tl {
namespace {

/// Returns the presences of a footprint whose first place is present just when the footprint is in view.
std::vector<PlacePresence> presencesOfOnlyPlace(const KeyframeTree &tree, const Footprint &footprint,
                                                std::span<const FootprintSpan> inView) {
  std::vector<PlacePresence> presences;
  presences.reserve(inView.size());
  for (const auto &[id, span] : inView) {
    PlacePresence presence{.footprint = id, .place = PlaceIndex(0), .span = span, .weight = footprint.weight};
    if (footprint.turns())
      presence.idle = complement(whenTurningLabelEarns(tree, footprint, {span}), span);
    presences.push_back(std::move(presence));
  }
  return presences;
}

/// Returns the parts of the windows in which the anchor and all places are wholly in view for sure.
SpanSet whenAllPlacesAreInside(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows) {
  const Box frame = tree.camera().frame();
  const Box all = footprint.hull().hull(Box()).grown(1);
  return spansThroughoutWhich(tree.forUpright(), InsideBox::containment(all, frame),
                              AnchorOffset::fromViewCentre(footprint.uprightAnchor()), windows);
}

std::vector<PlacePresence> presencesOfEachPlace(const KeyframeTree &tree, const Footprint &footprint,
                                                std::span<const FootprintSpan> inView, double minVisible) {
  SpanSet hullInView;
  for (const FootprintSpan &one : inView)
    hullInView.push_back(one.span);
  // The places differ only while the label is at the edge of the view, so only that time is searched for
  // each.
  const SpanSet inside = whenAllPlacesAreInside(tree, footprint, hullInView);
  const SpanSet atEdge = intersection(hullInView, complement(inside, tree.camera().period()));
  const Box frame = tree.camera().frame();
  const SpanSet anchorInView = spansWhereUpright(tree, InsideBox{.box = frame}, footprint, atEdge);

  std::vector<PlacePresence> presences;
  for (const PlaceIndex place : footprint.placeIndices()) {
    const Box &box = footprint.place(place).box;
    const InsideBox centreInView{.box = frame.moved(box.centre() * -1)};
    const SpanSet earning = united(spansWhereUpright(tree, centreInView, footprint, anchorInView), inside);
    const SpanSet visible = united(whenBoxIsInView(tree, footprint, box, minVisible, atEdge), inside);
    for (const Span span : whenInsideFence(tree, footprint, box, visible)) {
      presences.push_back({.footprint = inView.front().footprint,
                           .place = place,
                           .span = span,
                           .weight = footprint.weight * footprint.leaderOf(place).worth,
                           .idle = complement(earning, span)});
    }
  }
  return presences;
}

/// Cuts the times out of a footprint's presences in which the place or its leader touches one of the
/// covers.
std::vector<PlacePresence> withoutCoveredTimes(std::vector<PlacePresence> presences, const KeyframeTree &tree,
                                               const Footprint &footprint, std::span<const Box> covers) {
  if (covers.empty())
    return presences;
  std::vector<PlacePresence> uncovered;
  for (const PlacePresence &presence : presences) {
    SpanSet spans{presence.span};
    footprint.forEachBoxOf(presence.place, [&](const Box &box) {
      for (const Box &cover : covers)
        spans = without(spans, whenOnScreenArea(tree, footprint, box, cover, spans));
    });
    for (const Span span : spans) {
      PlacePresence part = presence;
      part.span = span;
      part.idle = intersection(presence.idle, {span});
      uncovered.push_back(std::move(part));
    }
  }
  return uncovered;
}

} // namespace

std::vector<PlacePresence> findPlacePresences(const KeyframeTree &tree, FootprintList footprints,
                                              const std::vector<FootprintSpan> &inView, double minVisible,
                                              std::span<const Box> covers, const Control &control) {
  const std::vector<std::span<const FootprintSpan>> groups = groupedByFootprint(std::span(inView));
  const auto presencesOfGroup = [&](std::size_t group) {
    const std::span<const FootprintSpan> spans = groups[group];
    const Footprint &footprint = footprints[spans.front().footprint];
    std::vector<PlacePresence> presences = footprint.idlesAtEdge
                                               ? presencesOfEachPlace(tree, footprint, spans, minVisible)
                                               : presencesOfOnlyPlace(tree, footprint, spans);
    return withoutCoveredTimes(std::move(presences), tree, footprint, covers);
  };
  return findEventsInParallel<PlacePresence>(groups.size(), Limit(Quantity::Points), control,
                                             presencesOfGroup);
}

} // namespace tl
