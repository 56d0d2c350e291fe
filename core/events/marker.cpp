#include "core/events/marker.h"

#include "core/events/parallel_events.h"
#include "core/events/screen_tracks.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"

namespace tl {
namespace {

/// A label loses this share of its worth while the marker touches it. More would leave the marker free more
/// often.
constexpr double kLossByTouch = 0.5;

/// Returns the marker as a footprint, which exists only while its place on the screen is known.
Footprint footprintOfMarker(const MapSymbol &marker, const KeyframeTree &tree) {
  Footprint footprint{.anchor = marker.anchor, .places = {{.box = marker.box}}, .lifetime = marker.lifetime};
  if (tree.tiltedViews()) {
    project(footprint, tree, footprint.lifetime);
    footprint.lifetime = footprint.onScreen->times;
  }
  return footprint;
}

class MarkerAvoider {
public:
  MarkerAvoider(const KeyframeTree &tree, const MapSymbol &marker, const Surroundings &surroundings)
      : mTree(tree), mMarker(footprintOfMarker(marker, tree)), mBox(marker.box),
        mFootprintsOfStops(surroundings.footprintsOfStops), mObstacleNumber(surroundings.numberOfMarker()) {
    mMayTouch = surroundings.markerMayTouchPassedLabels && marker.anchor.changesPosition();
  }

  /// Returns the obstructions of one footprint's presences, and lowers their weights.
  std::vector<PlaceObstruction> makeWay(const Footprint &footprint,
                                        std::span<PlacePresence> presences) const {
    std::vector<PlaceObstruction> obstructions;
    const bool mayTouch =
        mMayTouch || std::ranges::binary_search(mFootprintsOfStops, presences.front().footprint.index());
    for (const Span inView : unitedSpansOf(presences)) {
      const SpanSet approaches = whenTouched(footprint, footprint.hull().hull(aroundAnchor()),
                                             intersection(mMarker.lifetime, {inView}));
      const SpanSet passing = mayTouch ? whenPassing(footprint, approaches) : SpanSet();
      for (PlacePresence &presence : presences) {
        const SpanSet windows = intersection(approaches, {presence.span});
        if (windows.empty())
          continue;
        const SpanSet touched = whenPlaceIsTouched(footprint, presence.place, windows);
        for (const Span span : without(touched, passing)) {
          obstructions.push_back({.footprint = presence.footprint,
                                  .place = presence.place,
                                  .obstacle = mObstacleNumber,
                                  .span = span});
        }
        if (footprint.places.size() > 1) {
          const Time tolerated = lengthOf(intersection(touched, passing));
          presence.weight *= 1 - kLossByTouch * double(tolerated) / double(presence.span.length());
        }
      }
    }
    return obstructions;
  }

private:
  /// The marker touches this box while the traveller is less than the marker's width from the anchor.
  Box aroundAnchor() const { return Box().grown(mBox.width / 2); }

  SpanSet whenTouched(const Footprint &footprint, const Box &box, const SpanSet &windows) const {
    return whenBoxesOverlap(mTree, footprint, box, mMarker, mBox, windows);
  }

  SpanSet whenPlaceIsTouched(const Footprint &footprint, PlaceIndex place, const SpanSet &windows) const {
    if (footprint.turns())
      return TurningShape(mTree, footprint, &mMarker, windows).whenOverlapping(mBox);
    return whenTouched(footprint, footprint.place(place).box, windows);
  }

  /// Returns those of the marker's approaches to a label in which the traveller passes the label's own point.
  SpanSet whenPassing(const Footprint &footprint, const SpanSet &approaches) const {
    SpanSet passing;
    if (footprint.isSite)
      return passing;
    for (const Span approach : approaches) {
      if (!whenTouched(footprint, aroundAnchor(), {approach}).empty())
        passing.push_back(approach);
    }
    return passing;
  }

  const KeyframeTree &mTree;
  Footprint mMarker;
  Box mBox;
  const std::vector<int> &mFootprintsOfStops;
  int mObstacleNumber;
  bool mMayTouch = false;
};

} // namespace

std::vector<PlaceObstruction> makeWayForMarker(const KeyframeTree &tree, FootprintList footprints,
                                               std::vector<PlacePresence> &presences,
                                               const Surroundings &surroundings, const Control &control) {
  if (!surroundings.marker)
    return {};
  const MarkerAvoider avoider(tree, *surroundings.marker, surroundings);
  const std::vector<std::span<PlacePresence>> groups = groupedByFootprint(std::span(presences));
  std::vector<std::vector<PlaceObstruction>> found(groups.size());
  parallelFor(groups.size(), control, [&](std::size_t group) {
    found[group] = avoider.makeWay(footprints[groups[group].front().footprint], groups[group]);
  });
  return concatenatedEvents(std::move(found));
}

} // namespace tl
