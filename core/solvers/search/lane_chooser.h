#pragma once

#include "core/solvers/problem/lanes.h"
#include "core/solvers/search/slices.h"

namespace tl {

/// The best course of one visit through its lanes, where being shown in a slice has a cost. It is one dynamic
/// program over the slices, for all lanes side by side. Values are in slices × the visit's weight.
template <int kBlocks>
class LaneChooser {
public:
  using AllLanes = std::array<Lanes, kBlocks>;

  explicit LaneChooser(const Slices &slices)
      : mSlices(slices), mRules(slices.problem().rules), mPause(slices.slicesFor(mRules.minHidden)),
        mReturnCost(float(mRules.returnCost) / float(slices.step())) {}

  void begin(int visit) {
    mVisit = visit;
    mModel = mSlices.problem().visits[visit].pinned ? Model::AM1 : mRules.model;
    mLength = mSlices.lengthOf(visit);
    mBorders.resize(std::max<std::size_t>(mBorders.size(), mLength + 1));
    mEnded.resize(mBorders.size());
    for (Border &border : std::span(mBorders).first(mLength + 1)) {
      for (int block = 0; block < kBlocks; ++block) {
        border.sum[block] = Lanes();
        border.start[block] = border.end[block] = Lanes::all(kNothing);
      }
    }
    for (const auto &[part, isIdle, gain] : mSlices.groundOf(visit)) {
      add(part, isIdle ? -gain : gain + kClosed);
      if (isIdle)
        continue;
      set(mBorders[part.from].start, part.lane, 0);
      set(mBorders[part.to].end, part.lane, 0);
    }
  }

  /// Another label is in the way.
  void charge(Slices::Part part, float cost, bool causesEnd, bool causesStart) {
    add(part, -cost);
    // Where there is no cause, a spare border takes it, as a branch here would be a guess.
    set((causesEnd && mModel != Model::AM1 ? mBorders[part.from] : mSpare).end, part.lane, 0);
    set((causesStart && mModel == Model::AM3 ? mBorders[part.to] : mSpare).start, part.lane, 0);
  }

  /// `dislike` is a further cost of each slice in a lane. The runs come last first.
  void choose(const AllLanes &dislike, std::vector<Slices::Run> &course) {
    const bool isPinned = mSlices.problem().visits[mVisit].pinned;
    const int shortest = isPinned ? 1 : mSlices.slicesFor(mRules.minDuration);
    const int pause = mRules.hasReturns() && !isPinned ? mPause : mLength + 1;
    findValues(dislike, shortest, pause);

    course.clear();
    bool endsJustHere = false;
    for (int to = mLength; to > 0 && (endsJustHere || mEnded[to].best > (isPinned ? kNothing / 2 : 0));) {
      while (!endsJustHere && mEnded[to - 1].best == mEnded[to].best)
        --to;
      int lane = 0;
      while (get(mBorders[to].end, lane) != mEnded[to].justHere)
        ++lane;
      int from = to - shortest;
      while (get(mBorders[from].start, lane) != get(mBorders[to].bestStart, lane))
        --from;
      course.push_back({lane, mSlices.firstOf(mVisit) + from, mSlices.firstOf(mVisit) + to});
      if (from < pause)
        break;
      const Ended &before = mEnded[from - pause];
      endsJustHere =
          before.justHere - mReturnCost - get(mBorders[from].sum, lane) == get(mBorders[from].start, lane);
      to = endsJustHere || before.best > mReturnCost ? from - pause : 0;
    }
  }

private:
  static constexpr float kNothing = -1e9F;
  /// The cost of a slice outside the rooms. A larger one would drown the sums in rounding errors.
  static constexpr float kClosed = 40;

  /// Between two slices. `findValues` turns the first meaning of each field into the second.
  struct Border {
    AllLanes sum;       ///< The change of a slice's value; the values of all earlier slices.
    AllLanes start;     ///< 0 where a start has a cause; the best that goes before a start, less `sum`.
    AllLanes end;       ///< 0 where an end has a cause; the best course that ends here.
    AllLanes bestStart; ///< Of those that are early enough for that end.
  };
  /// The best courses that end at a border, and by it.
  struct Ended {
    float justHere = kNothing;
    float best = kNothing;
  };

  static float get(const AllLanes &lanes, unsigned lane) {
    return lanes[lane / Lanes::kWidth][int(lane % Lanes::kWidth)];
  }
  static void set(AllLanes &lanes, unsigned lane, float value) {
    lanes[lane / Lanes::kWidth].set(int(lane % Lanes::kWidth), value);
  }
  void add(Slices::Part part, float value) {
    set(mBorders[part.from].sum, part.lane, get(mBorders[part.from].sum, part.lane) + value);
    set(mBorders[part.to].sum, part.lane, get(mBorders[part.to].sum, part.lane) - value);
  }

  void findValues(const AllLanes &dislike, int shortest, int pause) {
    AllLanes value;
    AllLanes sum;
    AllLanes bestStart;
    for (int block = 0; block < kBlocks; ++block) {
      value[block] = Lanes::all(-kClosed) - dislike[block];
      bestStart[block] = Lanes::all(4 * kNothing);
    }
    float best = kNothing;
    Border *borders = mBorders.data();
    Ended *ended = mEnded.data();
    for (int at = 0, length = mLength; at <= length; ++at) {
      const Ended before = at >= pause ? ended[at - pause] : Ended();
      const Lanes afterAnyPause = larger(Lanes(), Lanes::all(before.best - mReturnCost));
      // The end of a pause is a cause of its own.
      const Lanes afterJustThePause = Lanes::all(before.justHere - mReturnCost);
      Border &here = borders[at];
      Lanes ends;
#pragma GCC unroll 2
      for (int block = 0; block < kBlocks; ++block) {
        value[block] = value[block] + here.sum[block];
        here.sum[block] = sum[block];
        here.start[block] = larger(here.start[block] + afterAnyPause, afterJustThePause) - sum[block];
        if (at >= shortest)
          bestStart[block] = larger(bestStart[block], borders[at - shortest].start[block]);
        here.bestStart[block] = bestStart[block];
        here.end[block] = here.end[block] + (bestStart[block] + sum[block]);
        ends = block == 0 ? here.end[block] : larger(ends, here.end[block]);
        sum[block] = sum[block] + value[block];
      }
      const float justHere = largestOf(ends);
      best = std::max(best, justHere);
      ended[at] = {justHere, best};
    }
  }

  const Slices &mSlices;
  const Rules &mRules;
  int mPause;
  float mReturnCost;
  int mVisit = 0;
  int mLength = 0;
  Model mModel = Model::AM3;
  std::vector<Border> mBorders;
  std::vector<Ended> mEnded;
  Border mSpare;
};

} // namespace tl
