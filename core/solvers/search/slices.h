#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// A rough picture of a problem, in which time is cut into equal slices and each place of a visit is a
/// *lane*. Two lanes block each other in every slice in which they overlap at all.
class Slices {
public:
  /// The places after these have no lane.
  static constexpr int kMostLanes = 16;

  /// The slices `from` up to, but without, `to`, in a lane.
  struct Run {
    int lane = 0;
    int from = 0;
    int to = 0;
    bool operator==(const Run &) const = default;
  };
  /// The same, counting from its visit's first slice.
  struct Part {
    std::uint16_t lane = 0;
    std::uint16_t from = 0;
    std::uint16_t to = 0;
    auto operator<=>(const Part &) const = default;
  };
  /// A part of a lane that is open, or that is open but idle.
  struct Ground {
    Part part;
    bool isIdle = false;
    float gain = 0; ///< Of a slice in the lane, as a share of its visit's weight.
  };

  Slices(const Problem &problem, const Control &control);

  const Problem &problem() const { return mProblem; }
  Time step() const { return mStep; }
  /// The most that a visit has.
  int laneCount() const { return mLaneCount; }
  int laneOf(int entry) const { return mLanes[entry]; }
  int firstOf(int visit) const { return mVisits[visit].from; }
  int lengthOf(int visit) const { return mVisits[visit].to - mVisits[visit].from; }
  /// The fewest slices that hold a time.
  int slicesFor(Time time) const { return int(std::min<Time>((time + mStep - 1) / mStep, 1 << 20)); }
  Span spanOf(Run run) const { return {mOrigin + run.from * mStep, mOrigin + run.to * mStep}; }

  std::span<const Ground> groundOf(int visit) const { return mGround[visit]; }
  /// What a lane of a link's other visit blocks of the link's own.
  std::span<const Part> blockedBy(int link, int otherLane) const {
    return mBlocked[link * mLaneCount + otherLane];
  }

private:
  Part partOf(int entry, Span span) const;
  void addGround(int visit);
  void addBlocked(int visit);

  const Problem &mProblem;
  Time mOrigin;
  Time mStep;
  int mLaneCount = 1;
  std::vector<int> mLanes;
  std::vector<Run> mVisits;
  Grouped<Ground> mGround;
  Grouped<Part> mBlocked;
};

} // namespace tl
