#include "core/events/presences.h"

#include "core/events/parallel_events.h"
#include "core/events/screen_tracks.h"
#include "core/events/shape_overlaps.h"
#include "core/events/span_finder.h"
#include "core/events/tilted_letters.h"
#include "core/events/turning_presences.h"

namespace tl {

SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows) {
  if (minPixelSize == 0 && std::isinf(maxPixelSize))
    return windows;
  return spansInScaleRange(
      tree, {.minPixelSize = minPixelSize, .maxPixelSize = std::min(maxPixelSize, kHugePixelSize)}, windows);
}

SpanSet whenBoxIsInView(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                        double minVisible, const SpanSet &windows) {
  const Box frame = tree.camera().frame();
  if (minVisible <= 0)
    return spansWhereUpright(tree, InsideBox::overlap(box, frame), footprint, windows);

  // A hair less is asked for, so that a box that is wholly in view passes even if all of it is needed.
  const double neededArea = minVisible * box.width * box.height * (1 - 1e-12);
  const ScreenPoint mostInView(std::min(box.width, frame.width), std::min(box.height, frame.height));
  if (neededArea > mostInView.x * mostInView.y)
    return {};
  // Along an edge of the view, the area inside depends only on how far the box reaches past that edge. This
  // test is quick, and leaves little time for the slower one that also gets the corners right.
  const ScreenPoint neededDepth(neededArea / mostInView.y + kTouch, neededArea / mostInView.x + kTouch);
  const SpanSet deepEnough =
      spansWhereUpright(tree, InsideBox::overlap(box, frame, neededDepth), footprint, windows);
  const EnoughInCorner enoughInCorner{
      .overlapsView = InsideBox::overlap(box, frame, ScreenPoint()),
      .neededArea = neededArea,
      .lengthPerArea = 1 / (tree.forUpright().root().minPixelSize * (box.width + box.height))};
  return spansWhereUpright(tree, enoughInCorner, footprint, deepEnough);
}

SpanSet whenInsideFence(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                        SpanSet windows) {
  if (footprint.fence.empty())
    return windows;
  const Box withAnchor = box.hull(Box());
  std::vector<Span> crossed;
  for (const Span window : windows) {
    const CrossedLabel label(tree, footprint, withAnchor, -footprint.fenceSlack, window);
    for (const auto &[from, to] : footprint.fence)
      std::ranges::copy(label.whenCrossedBy({.from = MapPoint(from), .to = MapPoint(to)}),
                        std::back_inserter(crossed));
  }
  return without(windows, merged(std::move(crossed)));
}

SpanSet findPresences(const KeyframeTree &tree, const Footprint &footprint, double minVisible) {
  SpanSet exists = whenInScaleRange(tree, footprint.minPixelSize, footprint.maxPixelSize, footprint.lifetime);
  if (tree.tiltedViews() && !footprint.onScreen) {
    Footprint projected = footprint;
    project(projected, tree, exists);
    return findPresences(tree, projected, minVisible);
  }
  if (footprint.onScreen)
    exists = intersection(exists, footprint.onScreen->times);
  if (!footprint.turns())
    return whenBoxIsInView(tree, footprint, footprint.hull(), minVisible, exists);
  const SpanSet hullInView = whenBoxIsInView(tree, footprint, footprint.hull(), 0, exists);
  SpanSet readable = whenReadable(tree, footprint, hullInView);
  if (const TiltedViews *views = tree.tiltedViews())
    readable = whenLettersAreHighEnough(*views, footprint, readable);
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
  return !whenNearView(tree, anchor, Box().grown(pixels), {tree.camera().period()}).empty();
}

} // namespace tl
