#include "core/solvers/bounds/slot_subproblem.h"

namespace tl {
namespace {

/// Smaller amounts of the plan become 0, since denormal numbers are slow.
constexpr float kNegligible = 1e-7F;

/// The maximum of two values, with its kink rounded off by a parabola where they are within `smoothing` of
/// each other. If `kIsSmooth` is false, it is the plain maximum and gives no probabilities.
template <bool kIsSmooth>
class SmoothMaximum {
public:
  explicit SmoothMaximum(float smoothing)
      : mSmoothing(Float8::all(smoothing)), mSlope(Float8::all(kIsSmooth ? 0.5F / smoothing : 0)),
        mCurvature(mSlope * Float8::all(0.5)) {}

  /// Works lane by lane. `chance` becomes the derivative by the second value, which serves as its
  /// probability.
  Float8 operator()(const Float8 &first, const Float8 &second, Float8 &chance) const {
    if constexpr (!kIsSmooth)
      return larger(first, second);
    const Float8 value = larger(first, second);
    const Float8 nearness = larger(smaller(first, second) + mSmoothing - value, Float8());
    chance = smaller(larger((second - first) * mSlope + Float8::all(0.5), Float8()), Float8::all(1));
    return value + nearness * (nearness * mCurvature);
  }
  float operator()(float first, float second, float &chance) const {
    Float8 chances;
    const float value = (*this)(Float8::all(first), Float8::all(second), chances)[0];
    chance = chances[0];
    return value;
  }
  /// Returns the maximum over all lanes, by a tournament. `chances` becomes the probability of each lane to
  /// win it.
  float ofLanes(const Float8 &values, Float8 &chances) const {
    std::array<Float8, 3> inRound;
    const Float8 four = (*this)(values.swapped<4>(), values, inRound[0]);
    const Float8 two = (*this)(four.swapped<2>(), four, inRound[1]);
    const Float8 one = (*this)(two.swapped<1>(), two, inRound[2]);
    chances = inRound[0] * inRound[1] * inRound[2];
    return one[0];
  }

private:
  Float8 mSmoothing;
  Float8 mSlope;
  Float8 mCurvature;
};

} // namespace

TL_VECTORIZED void SlotSubproblem::takePrices(VisitId visit) {
  mVisit = visit;
  const SlotGrid::Visit own = mGrid.visit(visit);
  mStages.resize(std::max<std::size_t>(mStages.size(), own.cellCount()));
  for (int group = 0; group < own.groups; ++group) {
    Float8 price;
    for (int slot = own.slotRange.first; slot <= own.slotRange.last; ++slot) {
      const int cell = own.cellAt(slot) + group;
      price = price + mCells[cell].priceChange;
      mCells[cell].priceChange = Float8();
      mStages[cell - own.firstCell].price =
          price + Float8::all(mLimitPrices.empty() ? 0 : mLimitPrices[slot]);
    }
  }
}

/// Says where a showing may start and end, what that costs, and what the partial slots add to its profit
/// there.
void SlotSubproblem::setBonuses() {
  const SlotGrid::Visit &own = mGrid.visit(mVisit);
  const auto changeCost = float(mGrid.problem().changeCost(mVisit) / mGrid.unit());
  const Float8 startAnywhere = Float8::all(own.model == Model::AM3 ? -changeCost : SlotGrid::kClosed);
  const Float8 endAnywhere = Float8::all(own.model == Model::AM1 ? SlotGrid::kClosed : -changeCost);
  for (Stage &stage : std::span(mStages).first(own.cellCount())) {
    stage.start = startAnywhere;
    stage.end = endAnywhere;
  }
  const auto cellOf = [&](const SlotGrid::PartialSlot &partial) {
    return own.cellAt(partial.slot, partial.placeRank) - own.firstCell;
  };
  const auto bonusOf = [&](const SlotGrid::PartialSlot &partial) -> Float8 & {
    return partial.isStart ? mStages[cellOf(partial) + own.groups].start : mStages[cellOf(partial)].end;
  };
  // Several partial slots can share one bonus. It then has the least of their costs, and all their profits.
  for (const SlotGrid::PartialSlot &partial : mGrid.partialSlotsOf(mVisit)) {
    const int lane = partial.placeRank % Float8::kWidth;
    bonusOf(partial).set(lane, std::max(bonusOf(partial)[lane], -partial.cost));
  }
  for (const SlotGrid::PartialSlot &partial : mGrid.partialSlotsOf(mVisit)) {
    const int lane = partial.placeRank % Float8::kWidth;
    const float price = mStages[cellOf(partial)].price[lane];
    const float profit = partial.share * std::max(0.0F, partial.wholeGain - price);
    bonusOf(partial).set(lane, bonusOf(partial)[lane] + profit);
  }
}

/// Runs the dynamic program from the visit's start to its end, and returns the best profit of any showings.
template <bool kIsSmooth>
float SlotSubproblem::forward(float smoothing) {
  setBonuses();
  const Problem &problem = mGrid.problem();
  const SlotGrid::Visit own = mGrid.visit(mVisit);
  const SmoothMaximum<kIsSmooth> maximum(smoothing);
  const int count = own.slotRange.size() + 1;
  const int pause = problem.mayReturn(mVisit) ? mGrid.pause() : count;
  const auto returnCost = float(problem.returnCost(mVisit) / mGrid.unit());
  const Float8 impossible = Float8::all(SlotGrid::kClosed);
  mShown.assign(own.groups, impossible);
  mEnded.assign(own.groups, impossible);
  mBoundaries.resize(std::max<std::size_t>(mBoundaries.size(), count));
  const Float8 *gains = &mGrid.gains()[own.firstCell];
  Stage *stages = mStages.data();
  for (int at = 0; at < count; ++at) {
    Boundary &boundary = mBoundaries[at];
    boundary.returnChance = 0;
    boundary.ended = 0;
    // A showing that starts here is the first, or follows the best sequence whose pause is over.
    const Float8 beforeStart = Float8::all(
        at < pause ? 0 : maximum(0, mBoundaries[at - pause].best - returnCost, boundary.returnChance));
    Float8 best;
    for (int group = 0; group < own.groups; ++group) {
      const int cell = at * own.groups + group;
      Stage &stage = stages[cell];
      const Float8 shown = maximum(mShown[group], beforeStart + stage.start, stage.start);
      const Float8 ended = maximum(mEnded[group], shown + stage.end, stage.end);
      mEnded[group] = ended;
      mShown[group] = larger(impossible, shown + (gains[cell] - stage.price));
      best = group == 0 ? ended : maximum(best, ended, stage.groupChance);
    }
    const bool isEverRead = at + pause < count || at + 1 == count;
    if (isEverRead)
      boundary.best = maximum.ofLanes(best, boundary.laneChances);
  }
  return mBoundaries[count - 1].best;
}

/// Shares the plan out by the probabilities of the forward pass, from the visit's end to its start. It leaves
/// in each cell's `shownSoFar` what is shown in that slot alone.
void SlotSubproblem::backward(float shownAtAll) {
  const SlotGrid::Visit own = mGrid.visit(mVisit);
  const int count = own.slotRange.size() + 1;
  const int pause = mGrid.pause();
  mShown.assign(own.groups, {});
  mEnded.assign(own.groups, {});
  mBoundaries[count - 1].ended = shownAtAll;
  SlotCell *cells = &mCells[own.firstCell];
  for (int at = count - 1; at >= 0; --at) {
    const Boundary &boundary = mBoundaries[at];
    Float8 unassigned = Float8::all(boundary.ended) * boundary.laneChances;
    Float8 starts;
    for (int group = own.groups - 1; group >= 0; --group) {
      const int cell = at * own.groups + group;
      Stage &stage = mStages[cell];
      cells[cell].shownSoFar = mShown[group];
      const Float8 ofGroup = group == 0 ? unassigned : unassigned * stage.groupChance;
      unassigned = unassigned - ofGroup;
      const Float8 ended = mEnded[group] + ofGroup;
      stage.end = stage.end * ended;
      const Float8 shown = mShown[group] + stage.end;
      stage.start = stage.start * shown;
      starts = starts + stage.start;
      mEnded[group] = larger(Float8(), ended - stage.end - Float8::all(kNegligible));
      mShown[group] = larger(Float8(), shown - stage.start - Float8::all(kNegligible));
    }
    if (boundary.returnChance > 0)
      mBoundaries[at - pause].ended += boundary.returnChance * sumOf(starts);
  }
}

/// Counts the partial slots as shown, as far as the plan has taken their bonuses.
void SlotSubproblem::addPartialSlots() {
  const SlotGrid::Visit own = mGrid.visit(mVisit);
  for (const SlotGrid::PartialSlot &partial : mGrid.partialSlotsOf(mVisit)) {
    const int cell = own.cellAt(partial.slot, partial.placeRank) - own.firstCell;
    const int lane = partial.placeRank % Float8::kWidth;
    const float taken = partial.isStart ? mStages[cell + own.groups].start[lane] : mStages[cell].end[lane];
    Float8 &shown = mCells[own.firstCell + cell].shownSoFar;
    if (taken > 0 && partial.wholeGain > mStages[cell].price[lane])
      shown.set(lane, shown[lane] + partial.share * taken);
  }
}

/// Replaces what is shown in each slot by the sum over the earlier slots.
void SlotSubproblem::accumulateShown() {
  const SlotGrid::Visit own = mGrid.visit(mVisit);
  SlotCell *cells = &mCells[own.firstCell];
  for (int group = 0; group < own.groups; ++group) {
    Float8 sum;
    for (int cell = group; cell < own.cellCount(); cell += own.groups) {
      const Float8 next = sum + cells[cell].shownSoFar;
      cells[cell].shownSoFar = sum;
      sum = next;
    }
  }
}

TL_VECTORIZED float SlotSubproblem::bestProfit() {
  return std::max(0.0F, forward<false>(0));
}

TL_VECTORIZED void SlotSubproblem::writeFractionalPlan(float smoothing) {
  // The last choice is between the best showings and staying hidden, which has the profit 0.
  const SmoothMaximum<true> maximum(smoothing);
  float shownAtAll = 0;
  maximum(0, forward<true>(smoothing), shownAtAll);
  backward(shownAtAll);
  addPartialSlots();
  accumulateShown();
}

} // namespace tl
