#include "core/events/place_overlaps.h"

#include "core/events/conditions.h"
#include "core/events/meetings.h"

namespace tl {

/// The offset on the screen, in map units, at one moment.
struct PlaceOverlaps::Pose {
  double time = 0;
  Point offset;
  double pixelSize = 1;
};

/// When one coordinate of the offset lies in each of the ranges in which two extents overlap.
class PlaceOverlaps::Axis {
public:
  explicit Axis(double Point::*coordinate) : mCoordinate(coordinate) {}

  void prepare(const Extents &moving, const Extents &fixed) {
    mFixedCount = int(fixed.distinct.size());
    mThresholds.clear();
    int range = 0;
    for (const auto &[low, high] : moving.distinct) {
      for (const auto &[fixedLow, fixedHigh] : fixed.distinct) {
        mThresholds.push_back({fixedLow - high + kTouch, range, true});
        mThresholds.push_back({fixedHigh - low - kTouch, range++, false});
      }
    }
    std::ranges::sort(mThresholds, {}, &Threshold::pixels);
    mRanges.resize(std::max<std::size_t>(mRanges.size(), range));
    for (Range &own : mRanges)
      own.spans.clear();
  }

  void begin(const Pose &pose) {
    for (Range &range : mRanges)
      range = {std::move(range.spans), 0, Time(pose.time)};
    for (const Threshold &threshold : mThresholds)
      mRanges[threshold.range].sides += (marginOf(pose, threshold.pixels) > 0) == threshold.isLower ? 1 : 0;
  }

  /// Between the two poses, the coordinate strays from its chord by at most curvature × length² / 8.
  void advance(const Pose &from, const Pose &to, double curvature, const auto &poseAt) {
    const double length = to.time - from.time;
    const double error = curvature * length * length / 8 / std::min(from.pixelSize, to.pixelSize);
    const auto [least, most] =
        std::minmax({from.offset.*mCoordinate / from.pixelSize, to.offset.*mCoordinate / to.pixelSize});
    mCrossings.clear();
    for (auto threshold =
             std::ranges::lower_bound(mThresholds, least - error - kTouch, {}, &Threshold::pixels);
         threshold != mThresholds.end() && threshold->pixels <= most + error + kTouch; ++threshold) {
      const auto marginAt = [&](double time) { return marginOf(poseAt(time), threshold->pixels); };
      findCrossings(from.time, marginOf(from, threshold->pixels), to.time, marginOf(to, threshold->pixels),
                    curvature, marginAt, [&](double time, bool rises) {
                      mCrossings.push_back({time, threshold->range, rises == threshold->isLower});
                    });
    }
    if (mCrossings.size() > 1)
      std::ranges::sort(mCrossings, {}, &Crossing::time);
    for (const auto &[time, index, enters] : mCrossings) {
      Range &range = mRanges[index];
      if (range.sides == 2 && !enters)
        append(range.spans, {range.since, Time(std::ceil(time))});
      range.sides += enters ? 1 : -1;
      range.since = Time(std::floor(time));
    }
  }

  void end(Time time) {
    for (Range &range : mRanges) {
      if (range.sides == 2)
        append(range.spans, {range.since, time});
    }
  }

  const SpanSet &spansOf(int moving, int fixed) const { return mRanges[moving * mFixedCount + fixed].spans; }

private:
  struct Threshold {
    double pixels = 0;
    int range = 0;
    bool isLower = false;
  };
  struct Range {
    SpanSet spans;
    int sides = 0; ///< On how many of its two thresholds' inner sides the offset is.
    Time since = 0;
  };
  struct Crossing {
    double time = 0;
    int range = 0;
    bool enters = false;
  };

  double marginOf(const Pose &pose, double pixels) const {
    return pose.offset.*mCoordinate - pixels * pose.pixelSize;
  }

  /// Calls `found(time, rises)` for each change of a margin's sign, with a time in the right millisecond.
  static void findCrossings(double start, double first, double end, double last, double curvature,
                            const auto &marginAt, const auto &found) {
    const double length = end - start;
    const double error = curvature * length * length / 8;
    const bool crosses = (first > 0) != (last > 0);
    const bool isMonotone = std::abs(last - first) > 4 * error || error == 0 || length < 1e-3;
    if (!crosses && (isMonotone || std::min(std::abs(first), std::abs(last)) > error))
      return;
    double middle = start + length / 2;
    if (isMonotone) {
      const double root = start + length * first / (first - last);
      const double doubt = length < 1e-3 ? 0 : error * length / std::abs(last - first);
      if (doubt < 1e-4 || std::floor(root - doubt) == std::floor(root + doubt)) {
        found(root, last > 0);
        return;
      }
      // This cuts off the longer side, and leaves the root near an end.
      middle = root < middle ? std::min(middle, root + doubt) : std::max(middle, root - doubt);
    }
    const double between = marginAt(middle);
    findCrossings(start, first, middle, between, curvature, marginAt, found);
    findCrossings(middle, between, end, last, curvature, marginAt, found);
  }

  double Point::*mCoordinate;
  int mFixedCount = 0;
  std::vector<Threshold> mThresholds;
  std::vector<Range> mRanges;
  std::vector<Crossing> mCrossings;
};

PlaceOverlaps::PlaceOverlaps(const KeyframeTree &tree, const std::vector<Footprint> &footprints)
    : mTree(tree), mFootprints(footprints), mExtents(footprints.size()) {
  const auto add = [](Extents &extents, std::pair<double, double> extent) {
    const auto known = std::ranges::find_if(extents.distinct, [&](auto other) {
      return std::abs(other.first - extent.first) + std::abs(other.second - extent.second) < kTouch / 10;
    });
    extents.ofPlace.push_back(int(known - extents.distinct.begin()));
    if (known == extents.distinct.end())
      extents.distinct.push_back(extent);
  };
  for (std::size_t footprint = 0; footprint < footprints.size(); ++footprint) {
    for (const auto &[box, number, isMinor] : footprints[footprint].places) {
      add(mExtents[footprint][0], {box.left, box.right()});
      add(mExtents[footprint][1], {box.bottom, box.top()});
    }
  }
  const std::vector<Keyframe> &keyframes = tree.camera().keyframes();
  const auto holdsStill = [&](std::size_t i) {
    return i + 1 < keyframes.size() && keyframes[i].view.rotation == keyframes[i + 1].view.rotation &&
           keyframes[i].view.pixelSize == keyframes[i + 1].view.pixelSize;
  };
  mNextChange.resize(keyframes.size());
  for (std::size_t i = keyframes.size() - 1; i-- > 0;)
    mNextChange[i] = holdsStill(i) && holdsStill(i + 1) ? mNextChange[i + 1] : int(i) + 1;
}

void PlaceOverlaps::follow(const Footprint &first, const Footprint &second, Span window,
                           std::array<Axis, 2> &axes) const {
  const std::vector<Keyframe> &keyframes = mTree.camera().keyframes();
  int keyframe =
      int(std::ranges::upper_bound(keyframes, window.start, {}, &Keyframe::time) - keyframes.begin()) - 1;
  Point offset = first.anchor.at(window.start) - second.anchor.at(window.start);
  Pose pose;
  for (Time start = window.start; start < window.end;) {
    const Keyframe &from = keyframes[keyframe];
    const Keyframe &to = keyframes[mNextChange[keyframe]];
    const Time end =
        std::min({window.end, to.time, first.anchor.nextFixAfter(start), second.anchor.nextFixAfter(start)});
    const Point last = first.anchor.at(end) - second.anchor.at(end);
    const auto poseAt = [&](double time) {
      const View view = viewBetween(from, to, time);
      const Rotation rotation = from.view.rotation == to.view.rotation || time == double(to.time)
                                    ? mTree.rotationAt(mNextChange[keyframe])
                                    : Rotation::ofDegrees(view.rotation);
      return Pose{time, rotation.apply(mix(offset, last, (time - double(start)) / double(end - start))),
                  view.pixelSize};
    };
    if (start == window.start) {
      pose = poseAt(double(start));
      for (Axis &axis : axes)
        axis.begin(pose);
    }
    const double curvature = InsideBox::curvature(
        {std::sqrt(std::max(dot(offset, offset), dot(last, last))),
         offset == last ? 0 : (last - offset).length() / double(end - start),
         radians(std::abs(to.view.rotation - from.view.rotation)) / double(to.time - from.time)});
    const Pose next = poseAt(double(end));
    for (Axis &axis : axes)
      axis.advance(pose, next, curvature, poseAt);
    pose = next;
    offset = last;
    start = end;
    keyframe = end == to.time ? mNextChange[keyframe] : keyframe;
  }
  for (Axis &axis : axes)
    axis.end(window.end);
}

void PlaceOverlaps::addForRibbon(int a, int b, const SpanSet &windows,
                                 std::vector<LabelConflict> &found) const {
  const bool firstTurns = mFootprints[a].turns();
  const Footprint &upright = mFootprints[firstTurns ? b : a];
  const Ribbon ribbon(mTree, mFootprints[firstTurns ? a : b], windows);
  for (int place = 0; place < int(upright.places.size()); ++place) {
    for (const Span span : ribbon.whenMeeting(upright.places[place].box, &upright.anchor))
      found.push_back({a, b, span, firstTurns ? 0 : place, firstTurns ? place : 0});
  }
}

std::vector<LabelConflict> PlaceOverlaps::within(std::span<const LabelConflict> meetings) const {
  std::vector<LabelConflict> found;
  std::array<Axis, 2> axes{Axis(&Point::x), Axis(&Point::y)};
  for (auto meeting = meetings.begin(); meeting != meetings.end();) {
    const int a = meeting->labelA;
    const int b = meeting->labelB;
    const int placesA = int(mFootprints[a].places.size());
    const int placesB = int(mFootprints[b].places.size());
    if (placesA * placesB == 1) {
      found.push_back(*meeting++);
      continue;
    }
    if (mFootprints[a].turns() || mFootprints[b].turns()) {
      SpanSet windows;
      for (; meeting != meetings.end() && meeting->labelA == a && meeting->labelB == b; ++meeting)
        append(windows, meeting->span);
      addForRibbon(a, b, windows, found);
      continue;
    }
    for (const int axis : {0, 1})
      axes[axis].prepare(mExtents[a][axis], mExtents[b][axis]);
    for (; meeting != meetings.end() && meeting->labelA == a && meeting->labelB == b; ++meeting)
      follow(mFootprints[a], mFootprints[b], meeting->span, axes);
    for (int pair = 0; pair < placesA * placesB; ++pair) {
      const int placeA = pair / placesB;
      const int placeB = pair % placesB;
      const SpanSet &inX = axes[0].spansOf(mExtents[a][0].ofPlace[placeA], mExtents[b][0].ofPlace[placeB]);
      const SpanSet &inY = axes[1].spansOf(mExtents[a][1].ofPlace[placeA], mExtents[b][1].ofPlace[placeB]);
      for (auto x = inX.begin(), y = inY.begin(); x != inX.end() && y != inY.end();
           ++(x->end < y->end ? x : y)) {
        if (x->overlaps(*y))
          found.push_back({a, b, x->intersection(*y), placeA, placeB});
      }
    }
  }
  return found;
}

} // namespace tl
