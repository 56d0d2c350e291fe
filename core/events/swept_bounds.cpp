#include "core/events/swept_bounds.h"

namespace tl {
namespace {

/// One box covers this many legs of a moving anchor. With more, there are fewer boxes, but each overlaps more
/// of the others.
constexpr std::size_t kLegsInSweptBounds = 8;

} // namespace

std::vector<SweptBounds> sweptBoundsOf(const KeyframeTree &tree, FootprintList footprints,
                                       const std::vector<FootprintSpan> &spans, double margin) {
  std::vector<SweptBounds> all;
  for (const FootprintSpan &whole : spans) {
    const Footprint &footprint = footprints[whole.footprint];
    const double reachInPixels = footprint.hull().grown(margin).reach();
    const std::vector<Fix> fixes = footprint.anchor.during(whole.span);
    for (std::size_t first = 0; first + 1 < fixes.size(); first += kLegsInSweptBounds) {
      const std::size_t last = std::min(first + kLegsInSweptBounds, fixes.size() - 1);
      const Span span{fixes[first].time, fixes[last].time};
      Envelope anchors;
      for (std::size_t i = first; i <= last; ++i)
        anchors.include(fixes[i].position);
      all.push_back({.footprint = whole.footprint,
                     .span = span,
                     .ground = anchors.grown(reachInPixels * tree.maxPixelSize(span))});
    }
  }
  return all;
}

} // namespace tl
