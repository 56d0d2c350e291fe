#pragma once

#include "core/solvers/bounds/slot_grid.h"

namespace tl {

/// What the rows and a visit tell each other about one cell of a SlotGrid. It fills one line of the
/// processor's cache. Both members are kept so that a row of any length reads and writes only two cells.
struct alignas(64) SlotCell {
  Float8 priceChange{}; ///< The price of each place in this slot, less its price in the slot before.
  Float8 shownSoFar{};  ///< How much the fractional plan shows each place, summed over all earlier slots.
};

/// The subproblem of the slot relaxation: what a visit would do alone, if each place had a price in each slot
/// and showings needed no causes. Prices are even within a slot, so some best sequence of showings has all
/// its ends between slots or in partial slots, and a dynamic program finds it.
class SlotSubproblem {
public:
  /// `limitPrices` has what every place pays for k in each slot. It is empty if there is no k.
  SlotSubproblem(const SlotGrid &grid, std::span<SlotCell> cells, std::span<const float> limitPrices)
      : mGrid(grid), mCells(cells), mLimitPrices(limitPrices) {}

  /// Turns to a visit: reads its price changes from the cells, and sets them back to 0.
  void takePrices(VisitId visit);
  /// Returns the most that the visit can earn at those prices, less what it pays.
  float bestProfit();
  /// Writes the visit's fractional plan to the cells. It is a mix of the sequences that come within about
  /// `smoothing` of the best. That mix is the gradient of a smoothed best profit, so it follows the prices
  /// without jumps.
  void writeFractionalPlan(float smoothing);

private:
  /// The state of the dynamic program in one cell. The forward pass replaces `start` and `end` by the
  /// probability of that choice against its alternative, and the backward pass by the amount of the plan that
  /// takes it.
  struct Stage {
    Float8 price;
    Float8 start;       ///< At first, the bonus for a start just before this slot.
    Float8 end;         ///< At first, the bonus for an end just before this slot.
    Float8 groupChance; ///< The probability that this group has the best ended sequence, among the groups up
                        ///< to it.
  };
  /// The state of the dynamic program at the boundary between two slots.
  struct Boundary {
    Float8 laneChances;     ///< The probability of each lane to have the best ended sequence.
    float best = 0;         ///< The profit of the best sequence that has ended by here.
    float returnChance = 0; ///< The probability that a start here follows an earlier showing.
    float ended = 0;        ///< How much of the plan takes the best sequence that has ended by here.
  };

  void setBonuses();
  template <bool kIsSmooth>
  float forward(float smoothing);
  void backward(float shownAtAll);
  void addPartialSlots();
  void accumulateShown();

  const SlotGrid &mGrid;
  std::span<SlotCell> mCells;
  std::span<const float> mLimitPrices;
  VisitId mVisit;
  std::vector<Stage> mStages;
  std::vector<Boundary> mBoundaries;
  /// These have one item for each group of places. The forward pass keeps in them the best profit of a
  /// sequence that is still shown, or has ended. The backward pass keeps how much of the plan is in that
  /// state.
  std::vector<Float8> mShown;
  std::vector<Float8> mEnded;
};

} // namespace tl
