#pragma once

#include "core/solvers/search/slices.h"

#include <array>

namespace tl {

/// The best course of one visit through its lanes, where being shown in a slice has a cost. It is one dynamic
/// program over the slices, for all lanes side by side. Values are in slices × the visit's weight.
template <int kWidth>
class LaneChooser {
public:
  using Lanes = std::array<float, kWidth>;

  explicit LaneChooser(const Slices &slices)
      : mSlices(slices), mRules(slices.problem().rules), mPause(slices.slicesFor(mRules.minHidden)),
        mReturnCost(float(mRules.returnCost) / float(slices.step())) {}

  void begin(int visit) {
    mVisit = visit;
    mModel = mSlices.problem().visits[visit].pinned ? Model::AM1 : mRules.model;
    mBorders.resize(mSlices.lengthOf(visit) + 1);
    for (Border &border : mBorders) {
      border.sum.fill(0);
      border.start.fill(kNothing);
      border.end.fill(kNothing);
    }
    for (const auto &[part, isIdle, gain] : mSlices.groundOf(visit)) {
      add(part, isIdle ? -gain : gain + kClosed);
      if (!isIdle)
        mBorders[part.from].start[part.lane] = mBorders[part.to].end[part.lane] = 0;
    }
  }

  /// Another label is in the way.
  void charge(Slices::Part part, float cost, bool causesEnd, bool causesStart) {
    add(part, -cost);
    // A maximum, as a branch here would be a guess.
    float &end = mBorders[part.from].end[part.lane];
    float &start = mBorders[part.to].start[part.lane];
    end = std::max(end, kNothing * float(!causesEnd || mModel == Model::AM1));
    start = std::max(start, kNothing * float(!causesStart || mModel != Model::AM3));
  }

  /// `dislike` is a further cost of each slice in a lane. The runs come last first.
  void choose(const Lanes &dislike, std::vector<Slices::Run> &course) {
    const bool isPinned = mSlices.problem().visits[mVisit].pinned;
    const int length = int(mBorders.size()) - 1;
    const int shortest = isPinned ? 1 : mSlices.slicesFor(mRules.minDuration);
    const int pause = mRules.hasReturns() && !isPinned ? mPause : length + 1;
    findValues(dislike, shortest, pause);

    course.clear();
    bool endsJustHere = false;
    for (int to = length; to > 0 && (endsJustHere || mEnded[to].best > (isPinned ? kNothing / 2 : 0));) {
      while (!endsJustHere && mEnded[to - 1].best == mEnded[to].best)
        --to;
      const Lanes &ends = mBorders[to].end;
      const int lane = int(std::ranges::max_element(ends) - ends.begin());
      int from = to - shortest;
      for (int earlier = from - 1; earlier >= 0; --earlier)
        from = mBorders[earlier].start[lane] > mBorders[from].start[lane] ? earlier : from;
      course.push_back({lane, mSlices.firstOf(mVisit) + from, mSlices.firstOf(mVisit) + to});
      if (from < pause)
        break;
      const Ended &before = mEnded[from - pause];
      endsJustHere = before.justHere - mReturnCost - mBorders[from].sum[lane] == mBorders[from].start[lane];
      to = endsJustHere || before.best > mReturnCost ? from - pause : 0;
    }
  }

private:
  static constexpr float kNothing = -1e9F;
  /// The cost of a slice outside the rooms. A larger one would drown the sums in rounding errors.
  static constexpr float kClosed = 40;

  /// Between two slices. `findValues` turns the first meaning of each field into the second.
  struct Border {
    Lanes sum;   ///< The change of a slice's value; the values of all earlier slices.
    Lanes start; ///< 0 where a start has a cause; the best that goes before a start, less `sum`.
    Lanes end;   ///< 0 where an end has a cause; the best course that ends here.
  };
  /// The best courses that end at a border, and by it.
  struct Ended {
    float justHere = kNothing;
    float best = kNothing;
  };

  void add(Slices::Part part, float value) {
    mBorders[part.from].sum[part.lane] += value;
    mBorders[part.to].sum[part.lane] -= value;
  }

  void findValues(const Lanes &dislike, int shortest, int pause) {
    mEnded.resize(mBorders.size());
    Lanes value;
    Lanes sum{};
    Lanes bestStart;
    for (int lane = 0; lane < kWidth; ++lane)
      value[lane] = -kClosed - dislike[lane];
    bestStart.fill(kNothing);
    float best = kNothing;
    for (int at = 0; at < int(mBorders.size()); ++at) {
      const Ended before = at >= pause ? mEnded[at - pause] : Ended();
      const float afterAnyPause = std::max(0.0F, before.best - mReturnCost);
      // The end of a pause is a cause of its own.
      const float afterJustThePause = before.justHere - mReturnCost;
      Border here = mBorders[at];
      const Lanes started = at >= shortest ? mBorders[at - shortest].start : bestStart;
      for (int lane = 0; lane < kWidth; ++lane) {
        value[lane] += here.sum[lane];
        here.sum[lane] = sum[lane];
        here.start[lane] = larger(here.start[lane] + afterAnyPause, afterJustThePause) - sum[lane];
        bestStart[lane] = larger(bestStart[lane], started[lane]);
        here.end[lane] += bestStart[lane] + sum[lane];
        sum[lane] += value[lane];
      }
      mBorders[at] = here;
      const float justHere = largest(here.end);
      best = larger(best, justHere);
      mEnded[at] = {justHere, best};
    }
  }

  /// Unlike std::max, compilers turn these into vector instructions.
  static float larger(float a, float b) { return a > b ? a : b; }
  template <std::size_t kCount>
  static float largest(const std::array<float, kCount> &values) {
    if constexpr (kCount == 1) {
      return values[0];
    } else {
      std::array<float, kCount / 2> half;
      for (std::size_t i = 0; i < half.size(); ++i)
        half[i] = larger(values[i], values[i + half.size()]);
      return largest(half);
    }
  }

  const Slices &mSlices;
  const Rules &mRules;
  int mPause;
  float mReturnCost;
  int mVisit = 0;
  Model mModel = Model::AM3;
  std::vector<Border> mBorders;
  std::vector<Ended> mEnded;
};

} // namespace tl
