#pragma once

#include "core/solvers/problem/lanes.h"
#include "core/solvers/problem/problem.h"

#include <optional>

namespace tl {

/// A problem with its time cut into equal *frames*. Each visit has a *line* of numbers for each frame and
/// each eight of its lanes, and one more for its end. Values are in the largest weight × one frame.
class Frames {
public:
  static constexpr int kWidth = Lanes::kWidth;
  /// The gain of a frame in which a lane is not open throughout.
  static constexpr float kClosed = -1e30F;

  /// The frames `first` up to, but without, `last`.
  struct Range {
    int first = 0;
    int last = 0;
    int size() const { return last - first; }
    Range within(Range other) const { return {std::max(first, other.first), std::min(last, other.last)}; }
  };
  struct Visit {
    Range frames;
    int blocks = 0; ///< Lines for each frame.
    int firstLine = 0;
    Model model = Model::AM3;

    int lineAt(int frame, int lane = 0) const {
      return firstLine + (frame - frames.first) * blocks + lane / kWidth;
    }
  };
  /// A showing may start or end within a frame in which its room or its earning does. It then counts as
  /// starting after that frame, or as ending before it, and gets what the frame can add.
  struct Edge {
    int frame = 0;
    int lane = 0;
    float share = 0; ///< Of the frame, in which it can earn.
    float weight = 0;
    bool isStart = false;
  };

  /// Level 0 is coarse. Nothing if frames would have to be too short for a bound to be worth its time.
  static std::optional<Frames> of(const Problem &problem, int level);

  const Problem &problem() const { return *mProblem; }
  int count() const { return mCount; }
  Time step() const { return mStep; }
  /// What a value of 1 is worth.
  double unit() const { return mLargestWeight * double(mStep); }
  Span spanOf(Range range) const { return {mOrigin + mStep * range.first, mOrigin + mStep * range.last}; }
  /// Those that lie in the span whole.
  Range inside(Span span) const;

  const Visit &visit(int index) const { return mVisits[index]; }
  int visitOfLine(int line) const {
    return int(std::ranges::upper_bound(mVisits, line, {}, &Visit::firstLine) - mVisits.begin()) - 1;
  }
  int laneOf(int entry) const { return mEntries[entry].lane; }
  /// An entry's span, and the time around it in which its lane has no other.
  Span domainOf(int entry) const { return mEntries[entry].domain; }
  const std::vector<Lanes> &gains() const { return mGains; }
  std::span<const Edge> edgesOf(int visit) const { return mEdges[visit]; }
  /// With returns: the frames between two showings, at least 1.
  int pause() const;

private:
  struct Entry {
    int lane = 0;
    Span domain;
  };

  Frames(const Problem &problem, Time step);
  int frameOf(Time time) const { return int((time - mOrigin) / mStep); }
  void addVisit(int index);
  void addRoom(int entry, Span room, std::vector<Edge> &edges);

  const Problem *mProblem;
  Time mStep;
  Time mOrigin = 0;
  int mCount = 0;
  double mLargestWeight = 0;
  std::vector<Visit> mVisits;
  std::vector<Entry> mEntries;
  std::vector<Lanes> mGains;
  Grouped<Edge> mEdges;
};

} // namespace tl
