#pragma once

#include "core/solvers/problem/float8.h"
#include "core/solvers/search/block_list.h"

namespace tl {

/// Finds the best showings of one visit in a negotiation, where being shown in a slot can have a cost. It is
/// one dynamic program over the slots, which computes `kGroups` × 8 places side by side. The unit of all
/// values is one slot × the visit's weight.
///
/// For each visit, call `begin`, then `charge` for everything that is in the way, and then `choose`.
template <int kGroups>
class PlaceChooser {
public:
  /// A number for each place.
  using PerPlace = std::array<Float8, kGroups>;

  static float get(const PerPlace &numbers, unsigned placeRank) {
    return numbers[placeRank / Float8::kWidth][int(placeRank % Float8::kWidth)];
  }
  static void set(PerPlace &numbers, unsigned placeRank, float value) {
    numbers[placeRank / Float8::kWidth].set(int(placeRank % Float8::kWidth), value);
  }

  explicit PlaceChooser(const NegotiationGrid &grid)
      : mGrid(grid), mProblem(grid.problem()), mPause(grid.slotsFor(mProblem.pause())),
        mReturnCost(float(mProblem.rules.returnCost) / float(grid.slotLength())) {}

  void begin(VisitId visit) {
    mVisit = visit;
    mModel = mProblem.modelOf(visit);
    mSlotCount = mGrid.slotCountOf(visit);
    mChangeCost = mGrid.changeCostOf(visit);
    mClosedCost = kLeastClosedCost + 2 * mChangeCost;
    mBoundaries.resize(std::max<std::size_t>(mBoundaries.size(), mSlotCount + 1));
    mEnded.resize(mBoundaries.size());
    for (Boundary &boundary : std::span(mBoundaries).first(mSlotCount + 1)) {
      for (int group = 0; group < kGroups; ++group) {
        boundary.sum[group] = Float8();
        boundary.start[group] = Float8::all(kImpossible);
        boundary.end[group] = Float8::all(kImpossible);
      }
    }
    for (const auto &[placeSlots, isIdle, gain, startsWithChange, endsWithChange] : mGrid.openingsOf(visit)) {
      if (isIdle) {
        addValue(placeSlots.placeRank, placeSlots.from, placeSlots.to, -gain);
        continue;
      }
      addValue(placeSlots.placeRank, placeSlots.from, placeSlots.to, gain + mClosedCost);
      set(mBoundaries[placeSlots.from].start, placeSlots.placeRank, startsWithChange ? -mChangeCost : 0);
      set(mBoundaries[placeSlots.to].end, placeSlots.placeRank, endsWithChange ? -mChangeCost : 0);
    }
  }

  /// Notes that another label is in the way in these slots, so that each of them has a cost.
  void charge(const SlotBlock &block, float cost) {
    const auto [link, from, to, placeRank, causesEnd, causesStart] = block;
    addValue(placeRank, from, to, -cost);
    // Where there is no cause, a spare boundary is written to, since the processor could not predict a branch
    // here.
    Boundary &ending = causesEnd && mModel != Model::AM1 ? mBoundaries[from] : mSpare;
    set(ending.end, placeRank, -mChangeCost);
    Boundary &starting = causesStart && mModel == Model::AM3 ? mBoundaries[to] : mSpare;
    set(starting.start, placeRank, -mChangeCost);
  }

  /// Gives each slot of the visit the further cost `costIn(slot)` at every place. The slots count from the
  /// visit's first.
  template <typename CostIn>
  void chargeAllPlaces(CostIn costIn) {
    float before = 0;
    for (int slot = 0; slot < mSlotCount; ++slot) {
      const float cost = costIn(slot);
      for (Float8 &change : mBoundaries[slot].sum)
        change = change + Float8::all(before - cost);
      before = cost;
    }
  }

  /// Gives each place a further cost in each slot: its entry in a table of `Crowding`, times `factor`.
  void chargeForCrowding(std::span<const std::uint8_t> table, float factor) {
    const std::uint8_t *entries = table.data();
    PerPlace before;
    for (Boundary &boundary : std::span(mBoundaries).first(mSlotCount)) {
      for (int group = 0; group < kGroups; ++group, entries += Float8::kWidth) {
        const Float8 here = Float8::ofBytes(entries);
        boundary.sum[group] = boundary.sum[group] + Float8::all(factor) * (before[group] - here);
        before[group] = here;
      }
    }
  }

  /// Writes the best showings, the last one first. `noise` is a further cost of every slot at each place.
  void choose(const PerPlace &noise, NegotiationGrid::SlotShowings &showings) {
    const bool isPinned = mProblem.visits[mVisit].pinned;
    const int shortest = isPinned ? 1 : mGrid.slotsFor(mProblem.visits[mVisit].shortest);
    const int pause = mProblem.mayReturn(mVisit) ? mPause : mSlotCount + 1;
    findValues(noise, shortest, pause);

    // A pin is shown if that is possible at all, and any other label only if it gains something.
    const float leastValue = isPinned ? kImpossible / 2 : 0;
    const int firstSlot = mGrid.firstSlotOf(mVisit);
    showings.clear();
    int to = mSlotCount;
    bool mustEndJustThere = false;
    while (to > 0 && (mustEndJustThere || mEnded[to].best > leastValue)) {
      while (!mustEndJustThere && mEnded[to - 1].best == mEnded[to].best)
        --to;
      int placeRank = 0;
      while (get(mBoundaries[to].end, placeRank) != mEnded[to].justHere)
        ++placeRank;
      int from = to - shortest;
      while (get(mBoundaries[from].start, placeRank) != get(mBoundaries[to].bestStart, placeRank))
        --from;
      showings.push_back({.placeRank = placeRank, .from = firstSlot + from, .to = firstSlot + to});
      if (from < pause)
        break;
      // If the end of a pause was the cause of this start, the showing before ends exactly one pause earlier.
      const Ended &before = mEnded[from - pause];
      const float afterJustThePause =
          before.justHere - (mReturnCost + mChangeCost) - get(mBoundaries[from].sum, placeRank);
      mustEndJustThere = afterJustThePause == get(mBoundaries[from].start, placeRank);
      if (!mustEndJustThere && before.best <= mReturnCost)
        break;
      to = from - pause;
    }
  }

private:
  static constexpr float kImpossible = -1e9F;
  /// The cost of a slot in which a place is not open, on top of the two changes that going through it would
  /// spare. A larger one would drown the sums in rounding errors.
  static constexpr float kLeastClosedCost = 40;

  /// The state at the boundary between two slots. To save memory, `findValues` overwrites its input with its
  /// results.
  struct Boundary {
    /// As input, how the value of a slot changes here. As result, the sum of the values of all earlier slots.
    PerPlace sum;
    /// Before the dynamic program runs, this holds the cost of starting a showing at this boundary, for the
    /// places where a start has a cause. Afterwards it holds the best value that can go before such a start,
    /// less `sum`.
    PerPlace start;
    /// Before the dynamic program runs, this holds the cost of ending a showing at this boundary, for the
    /// places where an end has a cause. Afterwards it holds the best value of showings of which the last ends
    /// here.
    PerPlace end;
    /// The best `start` of the boundaries that are early enough for an end here.
    PerPlace bestStart;
  };
  /// The best values over all places, of showings that end just at a boundary, and that end there or earlier.
  struct Ended {
    float justHere = kImpossible;
    float best = kImpossible;
  };

  void addValue(unsigned placeRank, int from, int to, float value) {
    set(mBoundaries[from].sum, placeRank, get(mBoundaries[from].sum, placeRank) + value);
    set(mBoundaries[to].sum, placeRank, get(mBoundaries[to].sum, placeRank) - value);
  }

  void findValues(const PerPlace &noise, int shortest, int pause) {
    PerPlace value;
    PerPlace sum;
    PerPlace bestStart;
    for (int group = 0; group < kGroups; ++group) {
      value[group] = Float8::all(-mClosedCost) - noise[group];
      bestStart[group] = Float8::all(4 * kImpossible);
    }
    float best = kImpossible;
    // These copies tell the compiler that the loop does not change the members.
    Boundary *boundaries = mBoundaries.data();
    Ended *ended = mEnded.data();
    const int slotCount = mSlotCount;
    for (int at = 0; at <= slotCount; ++at) {
      const Ended before = at >= pause ? ended[at - pause] : Ended();
      const Float8 afterAnyPause = larger(Float8(), Float8::all(before.best - mReturnCost));
      // The end of a pause is a cause of its own.
      const Float8 afterJustThePause = Float8::all(before.justHere - (mReturnCost + mChangeCost));
      Boundary &here = boundaries[at];
      Float8 ends;
#pragma GCC unroll 2
      for (int group = 0; group < kGroups; ++group) {
        value[group] = value[group] + here.sum[group];
        here.sum[group] = sum[group];
        here.start[group] = larger(here.start[group] + afterAnyPause, afterJustThePause) - sum[group];
        if (at >= shortest)
          bestStart[group] = larger(bestStart[group], boundaries[at - shortest].start[group]);
        here.bestStart[group] = bestStart[group];
        here.end[group] = here.end[group] + (bestStart[group] + sum[group]);
        ends = group == 0 ? here.end[group] : larger(ends, here.end[group]);
        sum[group] = sum[group] + value[group];
      }
      const float justHere = largestOf(ends);
      best = std::max(best, justHere);
      ended[at] = {.justHere = justHere, .best = best};
    }
  }

  const NegotiationGrid &mGrid;
  const Problem &mProblem;
  int mPause;
  float mReturnCost;
  VisitId mVisit;
  float mChangeCost = 0;
  float mClosedCost = 0;
  int mSlotCount = 0;
  Model mModel = Model::AM3;
  std::vector<Boundary> mBoundaries;
  std::vector<Ended> mEnded;
  Boundary mSpare;
};

} // namespace tl
