#include "core/events/presences.h"

#include "core/events/meetings.h"
#include "core/events/ribbon_presences.h"
#include "core/events/span_finder.h"

namespace tl {

namespace {

SpanSet existenceOf(const KeyframeTree &tree, const Footprint &footprint) {
  return whenInScaleRange(tree, footprint.minPixelSize, footprint.maxPixelSize, footprint.lifetime);
}

SpanSet whenInView(const KeyframeTree &tree, const Track &anchor, const Box &box, double minVisible,
                   SpanSet spans) {
  const Box frame = tree.camera().frame();
  const auto where = [&](const auto &condition, const SpanSet &windows) {
    return spansWhere(tree, condition, anchor, nullptr, windows);
  };
  if (minVisible <= 0)
    return where(InsideBox::overlap(box, frame), spans);

  // Along an edge, the share in view depends on one depth. A box larger than the view is never all inside.
  const double area = minVisible * box.width * box.height * (1 - 1e-12);
  const Point deepest{std::min(box.width, frame.width), std::min(box.height, frame.height)};
  if (area > deepest.x * deepest.y)
    return {};
  spans =
      where(InsideBox::overlap(box, frame, {area / deepest.y + kTouch, area / deepest.x + kTouch}), spans);
  const double perUnit = 1 / (tree.node(0).minPixelSize * (box.width + box.height));
  return where(EnoughInCorner{InsideBox::overlap(box, frame, {}), area, perUnit}, spans);
}

SpanSet insideFence(const KeyframeTree &tree, const Footprint &footprint, const Box &box, SpanSet spans) {
  for (const std::array<Point, 2> &segment : footprint.fence) {
    std::vector<Span> crossed;
    for (const Span span : spans)
      std::ranges::copy(whenCrossed(tree, footprint, box.hull({}), -footprint.fenceSlack, segment, span),
                        std::back_inserter(crossed));
    spans = without(spans, crossed);
  }
  return spans;
}

} // namespace

SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows) {
  if (minPixelSize == 0 && std::isinf(maxPixelSize))
    return windows;
  return spansWhere(tree, InsideScaleRange{minPixelSize, std::min(maxPixelSize, 1e100)}, Track(), nullptr,
                    windows);
}

SpanSet findPresences(const KeyframeTree &tree, const Footprint &footprint, double minVisible) {
  if (!footprint.turns())
    return whenInView(tree, footprint.anchor, footprint.hull(), minVisible, existenceOf(tree, footprint));
  const SpanSet near = whenInView(tree, footprint.anchor, footprint.hull(), 0, existenceOf(tree, footprint));
  return insideFence(tree, footprint, {},
                     whenRibbonIsInView(tree, footprint, minVisible, whenReadable(tree, footprint, near)));
}

std::vector<Presence> staysOf(const KeyframeTree &tree, const Footprint &footprint, int index,
                              double minVisible) {
  std::vector<Presence> stays;
  for (const Span span : findPresences(tree, footprint, footprint.idlesAtEdge ? 0 : minVisible))
    stays.push_back({index, span, footprint.weight, footprint.pinned});
  return stays;
}

std::vector<Presence> presencesOf(const KeyframeTree &tree, const Footprint &footprint,
                                  std::span<const Presence> stays, double minVisible) {
  if (!footprint.idlesAtEdge || stays.empty()) {
    std::vector<Presence> whole(stays.begin(), stays.end());
    for (Presence &stay : footprint.turns() ? whole : std::span<Presence>())
      stay.idle = complement(whenRibbonEarns(tree, footprint, {stay.span}), stay.span);
    return whole;
  }
  const int index = stays.front().label;
  SpanSet near;
  std::ranges::transform(stays, std::back_inserter(near), &Presence::span);
  std::vector<Presence> presences;
  // Places differ only while the label is at the edge of the view.
  const Box frame = tree.camera().frame();
  const Box all = footprint.hull().hull({}).grown(1);
  const Box middle{frame.left - all.left, frame.bottom - all.bottom, frame.width - all.width,
                   frame.height - all.height};
  SpanSet inside;
  for (const Span span : spansWhere(tree, InsideBox{middle}, footprint.anchor, nullptr, near))
    append(inside, span.grown(-1));
  const SpanSet atEdge = intersection(near, complement(inside, tree.camera().period()));
  const SpanSet anchorInView = spansWhere(tree, InsideBox{frame}, footprint.anchor, nullptr, atEdge);
  for (int place = 0; place < int(footprint.places.size()); ++place) {
    const Box &box = footprint.places[place].box;
    const SpanSet earning = united(
        spansWhere(tree, InsideBox{frame.moved(box.centre() * -1)}, footprint.anchor, nullptr, anchorInView),
        inside);
    const SpanSet inView = united(whenInView(tree, footprint.anchor, box, minVisible, atEdge), inside);
    for (const Span span : insideFence(tree, footprint, box, inView))
      presences.push_back(
          {index, span, footprint.weight, footprint.pinned, place, complement(earning, span)});
  }
  return presences;
}

std::vector<Presence> clearOf(std::span<const Box> covers, const KeyframeTree &tree,
                              const Footprint &footprint, std::vector<Presence> presences) {
  if (covers.empty())
    return presences;
  std::vector<Presence> clear;
  for (const Presence &presence : presences) {
    SpanSet spans{presence.span};
    for (const Box &cover : covers)
      spans = without(spans,
                      whenOnScreenArea(tree, footprint, footprint.places[presence.place].box, cover, spans));
    for (const Span span : spans) {
      clear.push_back(presence);
      clear.back().span = span;
      clear.back().idle = intersection(presence.idle, {span});
    }
  }
  return clear;
}

bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels) {
  const Span period = tree.camera().period();
  return !spansWhere(tree, InsideBox{tree.camera().frame().grown(pixels)}, anchor, nullptr, {&period, 1})
              .empty();
}

} // namespace tl
