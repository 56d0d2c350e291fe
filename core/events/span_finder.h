#pragma once

#include "core/events/anchor_offset.h"
#include "core/events/chords.h"
#include "core/events/conditions.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

#include <span>

namespace tl {

/// A search for an event stops dividing time at this many milliseconds.
constexpr double kShortestInterval = 1e-3;

/// Finds every millisecond in which a condition holds at some moment, however briefly.
///
/// Whole ranges of keyframes are settled by the bounds in the keyframe tree. Between two keyframes, a margin
/// lies within curvature × length² / 8 of its chord. That gives a part in which the condition holds for sure,
/// and short parts beside it in which it may. Only those are looked at again, and they shrink quadratically.
/// While the map does not turn, the chord is exact.
template <typename Condition>
class SpanFinder {
public:
  /// The spans are appended to `found`, so the windows must be searched in the order of time.
  SpanFinder(const KeyframeTree &tree, const Condition &condition, AnchorOffset offset, SpanSet &found)
      : mTree(tree), mCondition(condition), mOffset(offset), mFound(found) {}

  void search(Span window) {
    window = window.intersection(mTree.root().span);
    MapPoint offsetAtEnd = mOffset.at(window.start);
    Time start = window.start;
    while (start < window.end) {
      mLeg = {start, std::min(window.end, mOffset.linearUntil(start))};
      mOffsetAtStart = offsetAtEnd;
      offsetAtEnd = mOffset.at(mLeg.end);
      if (!mTree.isOfScreen() || !settlesLegOnScreen(offsetAtEnd)) {
        mVelocity = (offsetAtEnd - mOffsetAtStart) * (1 / double(mLeg.length()));
        mSpeed = mVelocity.length();
        searchNode(KeyframeTree::kRoot);
      }
      start = mLeg.end;
    }
  }

private:
  using Margins = decltype(std::declval<Condition>().margins({}));

  /// An interval of time in milliseconds, with the margins at both its ends.
  struct Interval {
    double start;
    double end;
    const Margins &atStart;
    const Margins &atEnd;

    double timeAt(double share) const { return share == 1 ? end : mix(start, end, share); }
  };

  using Part = PartOfInterval;

  enum class Verdict { NeverHolds, AlwaysHolds, Unknown };

  MapPoint offsetAt(double time, MapPoint viewCentre) const {
    const MapPoint offset = mOffsetAtStart + mVelocity * (time - double(mLeg.start));
    return offset - (mOffset.isFromViewCentre() ? viewCentre : MapPoint());
  }

  /// Tracks on the screen have very many legs. Under their still camera most conditions are linear, so the
  /// two ends of a leg tell all. Returns false if the leg needs a search.
  bool settlesLegOnScreen(MapPoint offsetAtEnd) {
    if (mCondition.curvature({.speed = 1}) > 0)
      return false;
    const Part part = whereChordsExceed(0, mCondition.margins({.offset = mOffsetAtStart, .rotation = {}}),
                                        mCondition.margins({.offset = offsetAtEnd, .rotation = {}}));
    append(mFound, spanOfPart(part, mLeg));
    return true;
  }

  void searchNode(int index) {
    const KeyframeTree::Node &node = mTree.node(index);
    const Span span = node.span.intersection(mLeg);
    if (span.empty())
      return;
    const int firstChild = index + 1;
    if (!node.isLeaf()) {
      // If one child has all of the span, its bounds are tighter, so this node need not be judged.
      const Time middle = mTree.node(node.secondChild).span.start;
      if (span.end <= middle || span.start >= middle) {
        searchNode(span.end <= middle ? firstChild : node.secondChild);
        return;
      }
    }
    const Verdict verdict = judge(node, span);
    if (verdict == Verdict::NeverHolds)
      return;
    if (verdict == Verdict::AlwaysHolds) {
      append(mFound, span);
    } else if (node.isLeaf()) {
      searchBetweenKeyframes(node.keyframe, span);
    } else {
      searchNode(firstChild);
      searchNode(node.secondChild);
    }
  }

  /// Tries to settle a span by the node's bounds alone. A margin is linear in the pixel size, so it takes its
  /// extremes at the two ends of the node's range of zooms.
  Verdict judge(const KeyframeTree::Node &node, Span span) const {
    const double halfLength = double(span.length()) / 2;
    const MapPoint offset = offsetAt(double(span.start) + halfLength, MapPoint(node.centre));
    const double shift = mSpeed * halfLength + (mOffset.isFromViewCentre() ? node.radius : 0);
    const double slack = mCondition.slack(
        {.distance = offset.length(), .shift = shift, .turn = node.turn, .pixelSize = node.maxPixelSize});
    const Margins zoomedIn =
        mCondition.margins({.offset = offset, .rotation = node.rotation, .pixelSize = node.minPixelSize});
    const Margins zoomedOut =
        mCondition.margins({.offset = offset, .rotation = node.rotation, .pixelSize = node.maxPixelSize});
    double lowestAtWorst = HUGE_VAL;
    double lowestAtBest = HUGE_VAL;
    for (std::size_t i = 0; i < zoomedIn.size(); ++i) {
      lowestAtWorst = std::min(lowestAtWorst, std::min(zoomedIn[i], zoomedOut[i]));
      lowestAtBest = std::min(lowestAtBest, std::max(zoomedIn[i], zoomedOut[i]));
    }
    if (lowestAtBest + slack <= 0)
      return Verdict::NeverHolds;
    return lowestAtWorst - slack > 0 ? Verdict::AlwaysHolds : Verdict::Unknown;
  }

  Pose poseAt(double time) const {
    const Keyframe &from = mTree.camera().keyframes()[mKeyframe];
    const Keyframe &to = mTree.camera().keyframes()[mKeyframe + 1];
    const View view = viewBetween(from, to, time);
    // Sines are slow, so those that the tree has stored are used where they apply.
    Rotation rotation;
    if (view.rotation == from.view.rotation)
      rotation = mTree.rotationAt(mKeyframe);
    else if (time == double(to.time))
      rotation = mTree.rotationAt(mKeyframe + 1);
    else
      rotation = Rotation::ofDegrees(view.rotation);
    return {.offset = offsetAt(time, view.mapCentre()), .rotation = rotation, .pixelSize = view.pixelSize};
  }

  void searchBetweenKeyframes(int keyframe, Span span) {
    mKeyframe = keyframe;
    const std::vector<Keyframe> &keyframes = mTree.camera().keyframes();
    const Pose first = poseAt(double(span.start));
    const Pose last = poseAt(double(span.end));
    const auto length = double(span.length());
    mCurvature =
        mCondition.curvature({.distance = std::max(first.offset.length(), last.offset.length()),
                              .speed = (last.offset - first.offset).length() / length,
                              .turnRate = turnRateBetween(keyframes[keyframe], keyframes[keyframe + 1]),
                              .pixelSize = std::max(first.pixelSize, last.pixelSize),
                              .zoomRate = std::abs(last.pixelSize - first.pixelSize) / length});
    mNegligibleError = kTouch / 10 * std::min(first.pixelSize, last.pixelSize);
    searchInterval({.start = double(span.start),
                    .end = double(span.end),
                    .atStart = mCondition.margins(first),
                    .atEnd = mCondition.margins(last)});
  }

  static Span roundedOutward(const Interval &interval, Part part) {
    return {Time(std::floor(interval.timeAt(part.from))), Time(std::ceil(interval.timeAt(part.to)))};
  }

  void searchInterval(const Interval &interval) {
    const double length = interval.end - interval.start;
    const double error = mCurvature * length * length / 8;
    const Part possible = whereChordsExceed(-error, interval.atStart, interval.atEnd);
    if (possible.empty())
      return;
    const bool isPreciseEnough = error < mNegligibleError || length < kShortestInterval;
    const Part certain =
        isPreciseEnough ? possible : whereChordsExceed(error, interval.atStart, interval.atEnd);
    if (certain.empty()) {
      searchAgain(interval, possible);
      return;
    }
    // The doubtful parts at either end matter only if they reach into another millisecond.
    const Span possibleSpan = roundedOutward(interval, possible);
    const Span certainSpan = roundedOutward(interval, certain);
    if (possibleSpan.start < certainSpan.start)
      searchAgain(interval, {.from = possible.from, .to = certain.from});
    append(mFound, certainSpan);
    if (possibleSpan.end > certainSpan.end)
      searchAgain(interval, {.from = certain.to, .to = possible.to});
  }

  Margins marginsAt(const Interval &interval, double share) const {
    if (share == 0)
      return interval.atStart;
    if (share == 1)
      return interval.atEnd;
    return mCondition.margins(poseAt(interval.timeAt(share)));
  }

  void searchAgain(const Interval &whole, Part part) {
    // A part that is most of the interval is halved, since otherwise the search would make no progress.
    constexpr double kLongestUndividedShare = 0.6;
    const double cut = part.to - part.from > kLongestUndividedShare ? (part.from + part.to) / 2 : part.to;
    const Margins atCut = marginsAt(whole, cut);
    searchInterval({.start = whole.timeAt(part.from),
                    .end = whole.timeAt(cut),
                    .atStart = marginsAt(whole, part.from),
                    .atEnd = atCut});
    if (cut < part.to) {
      searchInterval({.start = whole.timeAt(cut),
                      .end = whole.timeAt(part.to),
                      .atStart = atCut,
                      .atEnd = marginsAt(whole, part.to)});
    }
  }

  const KeyframeTree &mTree;
  const Condition &mCondition;
  AnchorOffset mOffset;
  SpanSet &mFound;

  // The window is searched one leg at a time. In a leg, both tracks move evenly.
  Span mLeg;
  MapPoint mOffsetAtStart;
  MapPoint mVelocity;
  double mSpeed = 0;

  // These describe the stretch from one keyframe to the next that is being searched.
  int mKeyframe = 0;
  double mCurvature = 0;
  double mNegligibleError = 0;
};

/// Returns the milliseconds within the windows in which the condition holds for the offset.
template <typename Condition>
SpanSet spansWhere(const KeyframeTree &tree, const Condition &condition, AnchorOffset offset,
                   std::span<const Span> windows) {
  SpanSet found;
  SpanFinder finder(tree, condition, offset, found);
  for (const Span window : windows)
    finder.search(window);
  return found;
}

template <typename Condition>
SpanSet spansWhere(const KeyframeTree &tree, const Condition &condition, AnchorOffset offset, Span window) {
  return spansWhere(tree, condition, offset, std::span<const Span>(&window, 1));
}

/// `spansWhere` rounds outward. This takes a millisecond off both ends of each span, so that the condition
/// holds at every moment of the result.
template <typename Condition>
SpanSet spansThroughoutWhich(const KeyframeTree &tree, const Condition &condition, AnchorOffset offset,
                             std::span<const Span> windows) {
  SpanSet shortened;
  for (const Span span : spansWhere(tree, condition, offset, windows))
    append(shortened, span.grown(-1));
  return shortened;
}

/// Returns the milliseconds within the windows in which the condition holds for the anchor of a footprint's
/// level boxes, as seen from the middle of the view.
template <typename Condition>
SpanSet spansWhereUpright(const KeyframeTree &tree, const Condition &condition, const Footprint &footprint,
                          std::span<const Span> windows) {
  return spansWhere(tree.forUpright(), condition, AnchorOffset::fromViewCentre(footprint.uprightAnchor()),
                    windows);
}

/// Returns the milliseconds within the windows in which a level box at one footprint overlaps one at another.
inline SpanSet whenBoxesOverlap(const KeyframeTree &tree, const Footprint &first, const Box &firstBox,
                                const Footprint &second, const Box &secondBox,
                                std::span<const Span> windows) {
  return spansWhere(tree.forUpright(), InsideBox::overlap(firstBox, secondBox),
                    AnchorOffset::from(second.uprightAnchor(), first.uprightAnchor()), windows);
}

/// Returns the milliseconds within the windows in which the pixel size lies in the range.
inline SpanSet spansInScaleRange(const KeyframeTree &tree, InsideScaleRange range,
                                 std::span<const Span> windows) {
  static const Track kAnyAnchor;
  return spansWhere(tree, range, AnchorOffset::fromViewCentre(kAnyAnchor), windows);
}

} // namespace tl
