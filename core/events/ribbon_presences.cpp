#include "core/events/ribbon_presences.h"

#include "core/events/meetings.h"
#include "core/events/span_finder.h"
#include "core/model/load_profile.h"

namespace tl {
namespace {

constexpr int kSlices = 10; ///< More judge the share in view finer, and slower.
/// A place that has closed opens again only when all its letters lean less than this many degrees.
constexpr double kLeanToReopen = 100;

double lengthOf(const std::vector<TurnedBox> &ribbon) {
  double length = 0;
  for (const TurnedBox &piece : ribbon)
    length += piece.size.x;
  return length;
}

/// The part of a ribbon between two shares of its length.
std::vector<TurnedBox> sliceOf(const std::vector<TurnedBox> &ribbon, double from, double to) {
  const double length = lengthOf(ribbon);
  std::vector<TurnedBox> slice;
  for (double start = 0; const TurnedBox &piece : ribbon) {
    const double first = std::max(0.0, from * length - start);
    const double last = std::min(piece.size.x, to * length - start);
    if (first <= last)
      slice.push_back({piece.centre + piece.along * ((first + last - piece.size.x) / 2),
                       {last - first, piece.size.y},
                       piece.along});
    start += piece.size.x;
  }
  return slice;
}

SpanSet whenInside(const KeyframeTree &tree, const Footprint &footprint, Point pixels, const SpanSet &spans) {
  return spansWhere(tree, TurnedInside{pixels, tree.camera().frame()}, footprint.anchor, nullptr, spans);
}

} // namespace

SpanSet whenRibbonIsInView(const KeyframeTree &tree, const Footprint &footprint, double minVisible,
                           const SpanSet &spans) {
  const Box frame = tree.camera().frame();
  SpanSet inside;
  for (const Span span : spansWhere(tree, InsideBox{frame.grown(-footprint.hull().width / 2 - 1)},
                                    footprint.anchor, nullptr, spans))
    append(inside, span.grown(-1));
  const SpanSet atEdge = without(spans, inside);
  if (minVisible <= 0)
    return united(Ribbon(tree, footprint, atEdge).whenMeeting(frame, nullptr), inside);
  std::vector<Span> slices;
  for (int slice = 0; slice < kSlices; ++slice) {
    SpanSet seen = atEdge;
    for (const TurnedBox &part :
         sliceOf(footprint.ribbon, double(slice) / kSlices, double(slice + 1) / kSlices)) {
      for (const Point corner : part.corners())
        seen = whenInside(tree, footprint, corner, seen);
    }
    slices.insert(slices.end(), seen.begin(), seen.end());
  }
  return united(LoadProfile(slices).reaching(std::max(1, int(std::ceil(minVisible * kSlices - 1e-9)))),
                inside);
}

SpanSet whenReadable(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &spans) {
  if (!footprint.slant)
    return spans;
  const Slant slant = *footprint.slant;
  const auto leaningLess = [&](double direction, double limit, const SpanSet &windows) {
    const Faces faces{Rotation::ofDegrees(-direction).apply({1, 0}), {1, 0}, std::cos(radians(limit))};
    return spansWhere(tree, faces, footprint.anchor, &footprint.anchor, windows);
  };
  const auto allLeaningLess = [&](double limit, const SpanSet &windows) {
    return leaningLess(slant.least, limit, leaningLess(slant.most, limit, windows));
  };
  SpanSet readable;
  for (const Span window : spans) {
    for (const Span span : allLeaningLess(Slant::kMostLean, {window})) {
      const SpanSet upright =
          leaningLess(slant.overall, Slant::kUpright,
                      span.start == window.start ? SpanSet{span} : allLeaningLess(kLeanToReopen, {span}));
      if (!upright.empty())
        append(readable, {upright.front().start, span.end});
    }
  }
  return readable;
}

SpanSet whenRibbonEarns(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &spans) {
  return whenInside(tree, footprint, sliceOf(footprint.ribbon, 0.5, 0.5).front().centre,
                    whenInside(tree, footprint, {}, spans));
}

} // namespace tl
