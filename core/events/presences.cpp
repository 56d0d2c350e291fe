#include "core/events/presences.h"

#include "core/events/parallel_events.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"
#include "core/events/turning_presences.h"

namespace tl {

SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows) {
  if (minPixelSize == 0 && std::isinf(maxPixelSize))
    return windows;
  return spansInScaleRange(
      tree, {.minPixelSize = minPixelSize, .maxPixelSize = std::min(maxPixelSize, kHugePixelSize)}, windows);
}

SpanSet whenBoxIsInView(const KeyframeTree &tree, const Track &anchor, const Box &box, double minVisible,
                        const SpanSet &windows) {
  const Box frame = tree.camera().frame();
  const AnchorOffset offset = AnchorOffset::fromViewCentre(anchor);
  if (minVisible <= 0)
    return spansWhere(tree, InsideBox::overlap(box, frame), offset, windows);

  // A hair less is asked for, so that a box that is wholly in view passes even if all of it is needed.
  const double neededArea = minVisible * box.width * box.height * (1 - 1e-12);
  const ScreenPoint mostInView(std::min(box.width, frame.width), std::min(box.height, frame.height));
  if (neededArea > mostInView.x * mostInView.y)
    return {};
  // Along an edge of the view, the area inside depends only on how far the box reaches past that edge. This
  // test is quick, and leaves little time for the slower one that also gets the corners right.
  const ScreenPoint neededDepth(neededArea / mostInView.y + kTouch, neededArea / mostInView.x + kTouch);
  const SpanSet deepEnough = spansWhere(tree, InsideBox::overlap(box, frame, neededDepth), offset, windows);
  const EnoughInCorner enoughInCorner{.overlapsView = InsideBox::overlap(box, frame, ScreenPoint()),
                                      .neededArea = neededArea,
                                      .lengthPerArea =
                                          1 / (tree.root().minPixelSize * (box.width + box.height))};
  return spansWhere(tree, enoughInCorner, offset, deepEnough);
}

SpanSet whenInsideFence(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                        SpanSet windows) {
  const Box withAnchor = box.hull(Box());
  for (const auto &[from, to] : footprint.fence) {
    const MapSegment segment{.from = MapPoint(from), .to = MapPoint(to)};
    std::vector<Span> crossed;
    for (const Span window : windows) {
      std::ranges::copy(whenCrossed(tree, footprint, withAnchor, -footprint.fenceSlack, segment, window),
                        std::back_inserter(crossed));
    }
    windows = without(windows, crossed);
  }
  return windows;
}

SpanSet findPresences(const KeyframeTree &tree, const Footprint &footprint, double minVisible) {
  const SpanSet exists =
      whenInScaleRange(tree, footprint.minPixelSize, footprint.maxPixelSize, footprint.lifetime);
  if (!footprint.turns())
    return whenBoxIsInView(tree, footprint.anchor, footprint.hull(), minVisible, exists);
  const SpanSet hullInView = whenBoxIsInView(tree, footprint.anchor, footprint.hull(), 0, exists);
  const SpanSet readable = whenReadable(tree, footprint, hullInView);
  return whenInsideFence(tree, footprint, Box(),
                         whenTurningLabelIsInView(tree, footprint, minVisible, readable));
}

std::vector<FootprintSpan> findSpansInView(const KeyframeTree &tree, FootprintList footprints,
                                           double minVisible, const Control &control) {
  const auto spansOfFootprint = [&](std::size_t index) {
    const FootprintId id{int(index)};
    const Footprint &footprint = footprints[id];
    std::vector<FootprintSpan> spans;
    for (const Span span : findPresences(tree, footprint, footprint.idlesAtEdge ? 0 : minVisible))
      spans.push_back({.footprint = id, .span = span});
    return spans;
  };
  return findEventsInParallel<FootprintSpan>(footprints.size(), Limit(Quantity::Points), control,
                                             spansOfFootprint);
}

bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels) {
  const InsideBox nearView{.box = tree.camera().frame().grown(pixels)};
  return !spansWhere(tree, nearView, AnchorOffset::fromViewCentre(anchor), tree.camera().period()).empty();
}

} // namespace tl
