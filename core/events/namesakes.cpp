#include "core/events/namesakes.h"

#include "core/events/span_finder.h"

namespace tl {
namespace {

void addConflictsOfAllPlaces(FootprintId footprint, FootprintId other, Span span, FootprintList offered,
                             std::vector<PlaceConflict> &conflicts) {
  for (const PlaceIndex place : offered[footprint].placeIndices()) {
    for (const PlaceIndex otherPlace : offered[other].placeIndices()) {
      conflicts.push_back({.footprint = footprint,
                           .place = place,
                           .otherFootprint = other,
                           .otherPlace = otherPlace,
                           .span = span});
    }
  }
}

} // namespace

SpanSet whenNamesakesAreTooNear(FootprintId earlier, FootprintId later, Span window, const Scene &scene,
                                const KeyframeTree &tree) {
  if (window.empty())
    return {};
  const Length repeat = scene.repeatOf(scene.labelOf(later));
  const Track &anchor = scene.footprint(earlier).anchor;
  const MapPoint offset = anchor.mapPointAt(0) - scene.footprint(later).anchor.mapPointAt(0);
  // This much of their distance is left for the part of the repeat distance that is given in pixels.
  const double spareMapUnits = offset.length() - repeat.mapUnits;
  if (spareMapUnits < 0 || std::isinf(repeat.pixels))
    return {window};
  if (repeat.pixels == 0)
    return {};
  const InsideScaleRange zoomedOutTooFar{.minPixelSize = spareMapUnits / repeat.pixels};
  return spansWhere(tree, zoomedOutTooFar, AnchorOffset::fromViewCentre(anchor), window);
}

std::vector<PlaceConflict> conflictsWithNamesakes(FootprintId footprint, const Scene &scene,
                                                  FootprintList offered,
                                                  const std::vector<FootprintSpan> &inView,
                                                  const KeyframeTree &tree) {
  const LabelId label = scene.labelOf(footprint);
  const std::span<const FootprintSpan> ofLaterNamesakes = eventsOf(
      {.first = scene.footprintsOf(label).limit, .limit = scene.footprintsOfName(label).limit}, inView);
  std::vector<PlaceConflict> conflicts;
  for (const FootprintSpan &own : eventsOf(footprint, inView)) {
    for (const FootprintSpan &other : ofLaterNamesakes) {
      const Span shared = own.span.intersection(other.span);
      for (const Span span : whenNamesakesAreTooNear(footprint, other.footprint, shared, scene, tree))
        addConflictsOfAllPlaces(footprint, other.footprint, span, offered, conflicts);
    }
  }
  return conflicts;
}

} // namespace tl
