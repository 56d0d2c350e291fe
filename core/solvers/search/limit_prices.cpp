#include "core/solvers/search/limit_prices.h"

#include "core/solvers/search/geometric_steps.h"

namespace tl {
namespace {

// The stiffness and the steps were set on drives with a k of 11 to 18.

/// A slot's first and largest lasting price, as a share of its scale.
constexpr double kFirstSlotPrice = 0.8;
constexpr double kMostSlotPrice = 1e6;
/// The stiffness at the start and at the end. Labels swap more freely while it is low.
constexpr double kFirstStiffness = 0.03;
constexpr double kLastStiffness = 0.45;
/// The share by which a price rises in a round for one label too many: at the start, at the end, and in a
/// closing round.
constexpr double kFirstPriceStep = 0.13;
constexpr double kLastPriceStep = 0.04;
constexpr double kClosingPriceStep = 0.06;
/// A price falls by this share of a step for one label too few, since showings never fill all slots.
constexpr double kShareOfStepToFall = 0.35;
/// A larger excess, or a larger lack, moves a price no faster than this one.
constexpr int kMostExcessInStep = 2;

int largestLoadIn(Span span, const LoadProfile &load) {
  int largest = 0;
  while (load.firstReaching(largest + 1, span) != kNever)
    ++largest;
  return largest;
}

/// Returns the weight of the heaviest visit beyond the capacity, or of the lightest if all fit.
double marginalWeightAmong(std::vector<VisitId> &visits, int capacity, const Problem &problem) {
  if (visits.empty())
    return 0;
  const auto weightOf = [&](VisitId visit) { return problem.visits[visit].weight; };
  std::ranges::sort(visits, std::greater(), weightOf);
  return weightOf(visits[std::min<std::size_t>(capacity, visits.size() - 1)]);
}

} // namespace

LimitPrices::LimitPrices(const NegotiationGrid &grid) {
  const Problem &problem = grid.problem();
  std::vector<VisitId> inView;
  VisitId next(0);
  for (int slot = 0; next < problem.visitCount() || !inView.empty(); ++slot) {
    for (; next < problem.visitCount() && grid.firstSlotOf(next) <= slot; ++next)
      inView.push_back(next);
    std::erase_if(inView,
                  [&](VisitId visit) { return grid.firstSlotOf(visit) + grid.slotCountOf(visit) <= slot; });
    const int pins = largestLoadIn(grid.spanOf({.from = slot, .to = slot + 1}), problem.fixedLoad);
    const int capacity = problem.rules.maxActive - pins;
    const double scale = marginalWeightAmong(inView, capacity, problem);
    mSlots.push_back({.price = kFirstSlotPrice * scale, .scale = scale, .excess = -capacity});
  }
}

void LimitPrices::beginRound(double progress, bool isClosing) {
  mStiffness = geometricallyBetween(kFirstStiffness, kLastStiffness, progress);
  const double usualStep = geometricallyBetween(kFirstPriceStep, kLastPriceStep, progress);
  const double stepUp = isClosing ? kClosingPriceStep : usualStep;
  const double stepDown = isClosing ? 0 : kShareOfStepToFall * usualStep;
  for (Slot &slot : mSlots) {
    const int excess = std::clamp(slot.excess, -kMostExcessInStep, kMostExcessInStep);
    const double change = (excess > 0 ? stepUp : stepDown) * excess * (slot.price + slot.scale);
    slot.price = std::clamp(slot.price + change, 0.0, kMostSlotPrice * slot.scale);
  }
}

void LimitPrices::addLoad(std::span<const NegotiationGrid::SlotShowing> showings, int amount) {
  for (const NegotiationGrid::SlotShowing &showing : showings) {
    for (int slot = showing.from; slot < showing.to; ++slot)
      mSlots[slot].excess += amount;
  }
}

} // namespace tl
