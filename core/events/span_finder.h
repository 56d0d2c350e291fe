#pragma once

#include "core/events/conditions.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"

namespace tl {

/// Finds every millisecond in which a condition holds at some moment, however briefly.
///
/// Whole ranges of keyframes are settled by the tree's bounds. Between two keyframes a margin lies within
/// curvature × length² / 8 of its chord, which gives a part where the condition holds for sure and slivers
/// where it may. Only the slivers are looked at again, and they shrink quadratically. With no turn the chord
/// is exact.
template <typename Condition>
class SpanFinder {
public:
  /// Spans are appended to `found`, so calls must come in time order.
  SpanFinder(const KeyframeTree &tree, const Condition &condition, SpanSet &found)
      : mTree(tree), mCondition(condition), mFound(found) {}

  /// For the offset of `anchor` from `origin`, or from the camera's centre if that is null.
  void search(const Track &anchor, const Track *origin, Span window) {
    mFromCamera = origin == nullptr;
    const auto offsetAt = [&](Time time) { return anchor.at(time) - (origin ? origin->at(time) : Point{}); };
    window = window.intersection(mTree.node(0).span);
    Point next = offsetAt(window.start);
    for (Time from = window.start; from < window.end; from = mWindow.end) {
      mWindow = {from, std::min({window.end, anchor.nextFixAfter(from),
                                 origin ? origin->nextFixAfter(from) : kNever})};
      mStart = next;
      next = offsetAt(mWindow.end);
      mVelocity = (next - mStart) * (1 / double(mWindow.length()));
      mSpeed = mVelocity.length();
      descend(0);
    }
  }

private:
  using Margins = decltype(std::declval<Condition>().margins({}));

  /// Shares of a stretch of time.
  struct Part {
    double from = 0;
    double to = 1;
    bool empty() const { return to <= from; }
  };

  Point offsetAt(double time) const { return mStart + mVelocity * (time - double(mWindow.start)); }

  void descend(int index) {
    const KeyframeTree::Node &node = mTree.node(index);
    const Span part = node.span.intersection(mWindow);
    if (part.empty())
      return;
    // A child that has all of the window bounds it more tightly.
    if (const Time middle = mTree.node(node.secondChild).span.start;
        node.secondChild != 0 && (part.end <= middle || part.start >= middle)) {
      descend(part.end <= middle ? index + 1 : node.secondChild);
      return;
    }
    const double half = double(part.length()) / 2;
    const Point offset = offsetAt(double(part.start) + half) - (mFromCamera ? node.centre : Point{});
    const double shift = mSpeed * half + (mFromCamera ? node.radius : 0);
    const double slack = mCondition.slack(offset.length(), shift, node.turn, node.maxPixelSize);
    const Margins near = mCondition.margins({offset, node.rotation, node.minPixelSize});
    const Margins far = mCondition.margins({offset, node.rotation, node.maxPixelSize});
    double lowest = HUGE_VAL;
    double lowestAtBest = HUGE_VAL;
    for (std::size_t i = 0; i < near.size(); ++i) {
      lowest = std::min(lowest, std::min(near[i], far[i]));
      lowestAtBest = std::min(lowestAtBest, std::max(near[i], far[i]));
    }
    if (lowestAtBest + slack <= 0)
      return;
    if (lowest - slack > 0) {
      append(mFound, part);
    } else if (node.secondChild == 0) {
      searchLeaf(node.keyframe, part);
    } else {
      descend(index + 1);
      descend(node.secondChild);
    }
  }

  Pose poseAt(double time) const {
    const Keyframe &from = mTree.camera().keyframes()[mKeyframe];
    const Keyframe &to = mTree.camera().keyframes()[mKeyframe + 1];
    const View view = viewBetween(from, to, time);
    const Rotation rotation = view.rotation == from.view.rotation ? mTree.rotationAt(mKeyframe)
                              : time == double(to.time)           ? mTree.rotationAt(mKeyframe + 1)
                                                                  : Rotation::ofDegrees(view.rotation);
    return {offsetAt(time) - (mFromCamera ? view.centre : Point{}), rotation, view.pixelSize};
  }

  void searchLeaf(int keyframe, Span part) {
    mKeyframe = keyframe;
    const Keyframe &from = mTree.camera().keyframes()[keyframe];
    const Keyframe &to = mTree.camera().keyframes()[keyframe + 1];
    const Pose first = poseAt(double(part.start));
    const Pose last = poseAt(double(part.end));
    const auto length = double(part.length());
    mCurvature = mCondition.curvature(
        {std::max(first.offset.length(), last.offset.length()),
         (last.offset - first.offset).length() / length,
         radians(std::abs(to.view.rotation - from.view.rotation)) / double(to.time - from.time),
         std::max(first.pixelSize, last.pixelSize), std::abs(last.pixelSize - first.pixelSize) / length});
    mPrecision = kTouch / 10 * std::min(first.pixelSize, last.pixelSize);
    refine(double(part.start), mCondition.margins(first), double(part.end), mCondition.margins(last));
  }

  static Part chordsAbove(double level, const Margins &first, const Margins &last) {
    Part part;
    for (std::size_t i = 0; i < first.size(); ++i) {
      const double before = first[i] - level;
      const double after = last[i] - level;
      if (before <= 0 && after <= 0)
        return {1, 0};
      if (before <= 0)
        part.from = std::max(part.from, before / (before - after));
      else if (after <= 0)
        part.to = std::min(part.to, before / (before - after));
    }
    return part;
  }

  void refine(double start, const Margins &first, double end, const Margins &last) {
    const double error = mCurvature * (end - start) * (end - start) / 8;
    const Part maybe = chordsAbove(-error, first, last);
    if (maybe.empty())
      return;
    const auto timeAt = [&](double share) { return share == 1 ? end : mix(start, end, share); };
    const auto marginsAt = [&](double share) {
      return share == 0 ? first : share == 1 ? last : mCondition.margins(poseAt(timeAt(share)));
    };
    // A sliver that is most of the stretch is halved, or nothing would shrink.
    const auto lookAgain = [&](double from, double to) {
      const double middle = to - from > 0.6 ? (from + to) / 2 : to;
      const Margins between = marginsAt(middle);
      refine(timeAt(from), marginsAt(from), timeAt(middle), between);
      if (middle < to)
        refine(timeAt(middle), between, timeAt(to), marginsAt(to));
    };
    const auto roundedOut = [&](Part part) {
      return Span{Time(std::floor(timeAt(part.from))), Time(std::ceil(timeAt(part.to)))};
    };

    const Part sure = error < mPrecision || end - start < 1e-3 ? maybe : chordsAbove(error, first, last);
    if (!sure.empty()) {
      if (roundedOut(maybe).start < roundedOut(sure).start)
        lookAgain(maybe.from, sure.from);
      append(mFound, roundedOut(sure));
      if (roundedOut(maybe).end > roundedOut(sure).end)
        lookAgain(sure.to, maybe.to);
    } else {
      lookAgain(maybe.from, maybe.to);
    }
  }

  const KeyframeTree &mTree;
  const Condition &mCondition;
  SpanSet &mFound;
  bool mFromCamera = false;
  Span mWindow; ///< The offset is linear in here.
  Point mStart;
  Point mVelocity;
  double mSpeed = 0;
  int mKeyframe = 0;
  double mCurvature = 0;
  double mPrecision = 0;
};

/// The milliseconds within `windows` in which the condition holds; see SpanFinder::search.
template <typename Condition>
SpanSet spansWhere(const KeyframeTree &tree, const Condition &condition, const Track &anchor,
                   const Track *origin, std::span<const Span> windows) {
  SpanSet found;
  SpanFinder finder(tree, condition, found);
  for (const Span window : windows)
    finder.search(anchor, origin, window);
  return found;
}

} // namespace tl
