#include "core/events/swept_bounds.h"

#include "core/events/screen_tracks.h"
#include "core/events/tilted_shapes.h"

namespace tl {
namespace {

/// One box covers this many legs of a moving anchor. With more, there are fewer boxes, but each overlaps more
/// of the others.
constexpr std::size_t kLegsInSweptBounds = 8;

/// Calls `visit(span, positions)` for each few legs of a track during a span, with the bounds of the track
/// meanwhile.
void forEachFewLegs(const Track &track, Span whole, const auto &visit) {
  const std::vector<Fix> fixes = track.during(whole);
  for (std::size_t first = 0; first + 1 < fixes.size(); first += kLegsInSweptBounds) {
    const std::size_t last = std::min(first + kLegsInSweptBounds, fixes.size() - 1);
    Envelope positions;
    for (std::size_t i = first; i <= last; ++i)
      positions.include(fixes[i].position);
    visit(Span{fixes[first].time, fixes[last].time}, positions);
  }
}

/// Returns the bounds of a box whose origin may lie anywhere in an envelope.
Envelope sweptBy(const Box &box, const Envelope &origins) {
  return {.low = origins.low + Point{box.left, box.bottom},
          .high = origins.high + Point{box.right(), box.top()}};
}

/// A ribbon's box holds it at every rotation, so its own shape gives far smaller bounds.
Envelope sweptByRibbon(const TiltedViews &views, const Footprint &footprint, Span span) {
  Envelope swept;
  for (const MovingQuad &piece : ribbonOnScreen(views, footprint, Track(), {span})) {
    swept.include(piece.bounds().low);
    swept.include(piece.bounds().high);
  }
  return swept.grown(2 * kErrorOfScreenTrack);
}

} // namespace

std::vector<SweptBounds> sweptBoundsOf(const KeyframeTree &tree, FootprintList footprints,
                                       const std::vector<FootprintSpan> &spans, double margin) {
  std::vector<SweptBounds> all;
  for (const FootprintSpan &whole : spans) {
    const Footprint &footprint = footprints[whole.footprint];
    const Box hull = footprint.hull().grown(margin);
    forEachFewLegs(footprint.anchor, whole.span, [&](Span span, const Envelope &anchors) {
      const Envelope ground = tree.tiltedViews() && !footprint.turns()
                                  ? groundUnderBox(tree, footprint.anchor, hull, span).bounds()
                                  : anchors.grown(hull.reach() * tree.maxPixelSize(span));
      all.push_back({.footprint = whole.footprint, .span = span, .ground = ground});
    });
  }
  return all;
}

std::vector<SweptBounds> sweptBoundsOnScreen(const TiltedViews &views, FootprintList footprints,
                                             const std::vector<FootprintSpan> &spans) {
  std::vector<SweptBounds> all;
  for (const FootprintSpan &whole : spans) {
    const Footprint &footprint = footprints[whole.footprint];
    const Box hull = footprint.hull();
    forEachFewLegs(footprint.uprightAnchor(), whole.span, [&](Span span, const Envelope &anchors) {
      const Envelope swept =
          footprint.turns() ? sweptByRibbon(views, footprint, span) : sweptBy(hull, anchors);
      all.push_back({.footprint = whole.footprint, .span = span, .ground = swept});
    });
  }
  return all;
}

} // namespace tl
