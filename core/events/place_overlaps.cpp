#include "core/events/place_overlaps.h"

#include "core/events/shape_overlaps.h"

namespace tl {
namespace {

/// Returns the overlaps at the start of a list that belong to the same pair of footprints as the first.
std::span<const HullOverlap> overlapsOfFirstPair(std::span<const HullOverlap> overlaps) {
  const HullOverlap &first = overlaps.front();
  std::size_t count = 1;
  while (count < overlaps.size() && overlaps[count].footprint == first.footprint &&
         overlaps[count].otherFootprint == first.otherFootprint)
    ++count;
  return overlaps.first(count);
}

/// Calls `visit(span)` for each span of the intersection of two sets, without the cost of storing that.
void forEachSharedSpan(const SpanSet &first, const SpanSet &second, const auto &visit) {
  auto a = first.begin();
  auto b = second.begin();
  while (a != first.end() && b != second.end()) {
    if (a->overlaps(*b))
      visit(a->intersection(*b));
    if (a->end < b->end)
      ++a;
    else
      ++b;
  }
}

bool isOneBox(const Footprint &footprint) {
  return footprint.places.size() == 1 && footprint.leaders.empty();
}

} // namespace

PlaceOverlaps::PlaceOverlaps(const KeyframeTree &tree, FootprintList footprints,
                             std::span<const FootprintSpan> inView)
    : mTree(tree), mFootprints(footprints), mExtents(footprints.size()) {
  std::vector<bool> hasExtents(footprints.size());
  for (const FootprintSpan &span : inView) {
    if (hasExtents[span.footprint.index()])
      continue;
    hasExtents[span.footprint.index()] = true;
    const Footprint &footprint = footprints[span.footprint];
    Extents &extents = mExtents[span.footprint.index()];
    const auto add = [&](const Box &box) {
      extents.x.addPlace({.low = box.left, .high = box.right()});
      extents.y.addPlace({.low = box.bottom, .high = box.top()});
    };
    for (const Place &place : footprint.places)
      add(place.box);
    for (const PlaceIndex place : footprint.placeIndices()) {
      for (const Box &box : footprint.leaderOf(place).room) {
        add(box);
        extents.placeOfLeaderBox.push_back(place);
      }
    }
  }
  const std::vector<Keyframe> &keyframes = tree.forUpright().camera().keyframes();
  const int last = int(keyframes.size()) - 1;
  const auto onlyPansAfter = [&](int i) {
    return i < last && keyframes[i].view.rotation == keyframes[i + 1].view.rotation &&
           keyframes[i].view.pixelSize == keyframes[i + 1].view.pixelSize;
  };
  mEndOfStep.resize(keyframes.size());
  for (int i = last - 1; i >= 0; --i)
    mEndOfStep[i] = onlyPansAfter(i) && onlyPansAfter(i + 1) ? mEndOfStep[i + 1] : i + 1;
}

std::vector<PlaceConflict> PlaceOverlaps::within(std::span<const HullOverlap> hullOverlaps) const {
  std::vector<PlaceConflict> found;
  Axes axes;
  while (!hullOverlaps.empty()) {
    const std::span<const HullOverlap> ofPair = overlapsOfFirstPair(hullOverlaps);
    hullOverlaps = hullOverlaps.subspan(ofPair.size());
    const Footprint &first = mFootprints[ofPair.front().footprint];
    const Footprint &second = mFootprints[ofPair.front().otherFootprint];
    if (isOneBox(first) && isOneBox(second)) {
      // The hull of a single place is that place, so the overlaps are the conflicts.
      for (const HullOverlap &overlap : ofPair)
        found.push_back(overlap.asConflict(PlaceIndex(0), PlaceIndex(0), overlap.span));
    } else if (first.turns() || second.turns()) {
      addForTurningLabel(ofPair, found);
    } else {
      addForLevelLabels(ofPair, axes, found);
    }
  }
  return found;
}

void PlaceOverlaps::addForLevelLabels(std::span<const HullOverlap> ofPair, Axes &axes,
                                      std::vector<PlaceConflict> &found) const {
  const HullOverlap &pair = ofPair.front();
  const Footprint &first = mFootprints[pair.footprint];
  const Footprint &second = mFootprints[pair.otherFootprint];
  const Extents &firstExtents = mExtents[pair.footprint.index()];
  const Extents &secondExtents = mExtents[pair.otherFootprint.index()];
  axes.x.prepare(firstExtents.x, secondExtents.x);
  axes.y.prepare(firstExtents.y, secondExtents.y);
  for (const HullOverlap &overlap : ofPair)
    followOffset(AnchorOffset::from(second.uprightAnchor(), first.uprightAnchor()), overlap.span, axes);
  const auto placeOfBox = [](int box, int placeCount, const Extents &extents) {
    return box < placeCount ? PlaceIndex(box) : extents.placeOfLeaderBox[box - placeCount];
  };
  const int places = int(first.places.size());
  const int otherPlaces = int(second.places.size());
  const int boxes = places + int(firstExtents.placeOfLeaderBox.size());
  const int otherBoxes = otherPlaces + int(secondExtents.placeOfLeaderBox.size());
  for (int box = 0; box < boxes; ++box) {
    for (int otherBox = 0; otherBox < otherBoxes; ++otherBox) {
      forEachSharedSpan(axes.x.spansOf(PlaceIndex(box), PlaceIndex(otherBox)),
                        axes.y.spansOf(PlaceIndex(box), PlaceIndex(otherBox)), [&](Span span) {
                          found.push_back(pair.asConflict(placeOfBox(box, places, firstExtents),
                                                          placeOfBox(otherBox, otherPlaces, secondExtents),
                                                          span));
                        });
    }
  }
}

/// A label that turns has one place, so the other one here is level and has several.
void PlaceOverlaps::addForTurningLabel(std::span<const HullOverlap> ofPair,
                                       std::vector<PlaceConflict> &found) const {
  const HullOverlap &pair = ofPair.front();
  SpanSet windows;
  for (const HullOverlap &overlap : ofPair)
    append(windows, overlap.span);
  const bool firstTurns = mFootprints[pair.footprint].turns();
  const Footprint &level = mFootprints[firstTurns ? pair.otherFootprint : pair.footprint];
  const TurningShape turning(mTree, mFootprints[firstTurns ? pair.footprint : pair.otherFootprint], &level,
                             windows);
  const PlaceIndex onlyPlace(0);
  for (const PlaceIndex place : level.placeIndices()) {
    level.forEachBoxOf(place, [&](const Box &box) {
      for (const Span span : turning.whenOverlapping(box))
        found.push_back(firstTurns ? pair.asConflict(onlyPlace, place, span)
                                   : pair.asConflict(place, onlyPlace, span));
    });
  }
}

/// Walks through the window in steps, within each of which the rotation, the zoom and both anchors change
/// evenly.
void PlaceOverlaps::followOffset(AnchorOffset offset, Span window, Axes &axes) const {
  const KeyframeTree &tree = mTree.forUpright();
  const std::vector<Keyframe> &keyframes = tree.camera().keyframes();
  const auto firstAfterStart = std::ranges::upper_bound(keyframes, window.start, {}, &Keyframe::time);
  int keyframe = int(firstAfterStart - keyframes.begin()) - 1;
  Time start = window.start;
  MapPoint offsetAtStart = offset.at(start);
  OffsetSample sampleAtStart;
  while (start < window.end) {
    const int nextKeyframe = mEndOfStep[keyframe];
    const Keyframe &from = keyframes[keyframe];
    const Keyframe &to = keyframes[nextKeyframe];
    const Time end = std::min({window.end, to.time, offset.linearUntil(start)});
    const auto length = double(end - start);
    const MapPoint offsetAtEnd = offset.at(end);
    const auto sampleAt = [&](double time) {
      const View view = viewBetween(from, to, time);
      // Sines are slow, so those that the tree has stored are used where they apply.
      const bool isStored = from.view.rotation == to.view.rotation || time == double(to.time);
      const Rotation rotation = isStored ? tree.rotationAt(nextKeyframe) : Rotation::ofDegrees(view.rotation);
      const MapPoint onMap = mix(offsetAtStart, offsetAtEnd, (time - double(start)) / length);
      return OffsetSample{.time = time, .offset = onMap.turned(rotation), .pixelSize = view.pixelSize};
    };
    if (start == window.start) {
      sampleAtStart = sampleAt(double(start));
      axes.x.begin(sampleAtStart);
      axes.y.begin(sampleAtStart);
    }
    const double curvature = InsideBox::curvature(
        {.distance = std::sqrt(std::max(dot(offsetAtStart, offsetAtStart), dot(offsetAtEnd, offsetAtEnd))),
         .speed = offsetAtStart == offsetAtEnd ? 0 : (offsetAtEnd - offsetAtStart).length() / length,
         .turnRate = turnRateBetween(from, to)});
    const OffsetSample sampleAtEnd = sampleAt(double(end));
    axes.x.advance(sampleAtStart, sampleAtEnd, curvature, sampleAt);
    axes.y.advance(sampleAtStart, sampleAtEnd, curvature, sampleAt);

    sampleAtStart = sampleAtEnd;
    offsetAtStart = offsetAtEnd;
    start = end;
    if (end == to.time)
      keyframe = nextKeyframe;
  }
  axes.x.end(window.end);
  axes.y.end(window.end);
}

} // namespace tl
