#include "core/solvers/strategies/late_start_strategy.h"

#include "core/solvers/search/rounding.h"

namespace tl {
namespace {

/// The work grows more slowly with the crowding than in other models, since few of a label's many neighbours
/// have to respond to its change.
constexpr AnnealingTuning kLateStartTuning{.hideChance = 0.1,
                                           .keepOneEndChance = 0.6,
                                           .recoverableLoss = 2,
                                           .warmTemperature = 0.07,
                                           .crowdingFactor = 1.4,
                                           .crowdingExponent = 0.22};

/// With so many entries, and up to this round, annealing from the rounded fractional plan finds more than CBC
/// does in windows.
constexpr int kLeastEntriesForRounding = 1000;
constexpr int kLastRoundOfRounding = 4;

} // namespace

LateStartStrategy::LateStartStrategy(const Problem &problem) : BasicStrategy(problem, kLateStartTuning) {}

Strategy::Improver LateStartStrategy::improver(const Plan &incumbent) const {
  Improver usual = BasicStrategy::improver(incumbent);
  if (!relaxation() || problem().entryCount() < kLeastEntriesForRounding)
    return usual;
  return [this, usual = std::move(usual),
          fractional = relaxation()->fractionalPlan()](const Plan &plan, const Attempt &attempt) {
    if (fractional.empty() || attempt.round > kLastRoundOfRounding)
      return usual(plan, attempt);
    const Plan rounded = roundedPlan(problem(), fractional, FreeShare::MoreThanHalf);
    return reanneal(plan, rounded, std::min(attempt.effort, 1.0), attempt);
  };
}

} // namespace tl
