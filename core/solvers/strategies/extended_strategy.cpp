#include "core/solvers/strategies/extended_strategy.h"

#include "core/solvers/search/regions.h"

namespace tl {
namespace {

/// A round adds a third to the iterations so far, within these limits. That is slow growth, because the
/// iterations themselves take longer as the slots get shorter.
constexpr int kLeastIterationsInRound = 70;
constexpr int kMostIterationsInRound = 800;
/// Overlaps share their starts and ends, but hardly ever more than so many share one. A problem with more
/// overlaps than that allows is too large for CBC, and its choices are not even listed.
constexpr std::size_t kMostOverlapsPerVariable = 8;

// With a cost of changes, a plan is found as soon as without, but both ways to a proof are slower. These two
// settings keep Automatic from taking longer.

/// The bound starts higher and goes on falling for longer, so its gains count only so much.
constexpr double kWorthOfBoundGainWithChangeCost = 0.4;
/// CBC takes seconds for a component with more variables than this.
constexpr int kMostQuickVariablesWithChangeCost = 1500;

Strategy::Pacing extendedPacingOf(const Problem &problem, double firstImprovementEffort) {
  Strategy::Pacing pacing{.leastShareForFirstSearch = 0.42, .firstImprovementEffort = firstImprovementEffort};
  if (problem.rules.changeCost > 0) {
    pacing.worthOfBoundGain = kWorthOfBoundGainWithChangeCost;
    pacing.mostVariablesBesideLargeComponent = kMostQuickVariablesWithChangeCost;
  }
  return pacing;
}

} // namespace

ExtendedStrategy::ExtendedStrategy(const Problem &problem, double firstImprovementEffort)
    : Strategy(problem, kTuning, extendedPacingOf(problem, firstImprovementEffort)) {}

bool ExtendedStrategy::usesAllCores() const {
  // Under k, all labels of a time are neighbours, so there are no regions.
  return !problem().hasLimit() && problem().visitCount() >= Regions::kLeastVisits;
}

Strategy::Improver ExtendedStrategy::improver(const Plan &) const {
  return [this](const Plan &plan, const Attempt &attempt) {
    return reanneal(plan, plan, attempt.effort, attempt);
  };
}

/// CBC is blind to which of two equal places is preferred, so a short climb follows it. A problem with
/// regions is left out, since CBC hardly ever gets one that is so large.
std::optional<Plan> ExtendedStrategy::polish(const Plan &incumbent, const Polishing &polishing) const {
  if (usesAllCores())
    return std::nullopt;
  const AnnealingRun climb{
      .work = annealingWork() / 10, .start = &incumbent, .temperature = AnnealingRun::Temperature::Zero};
  return anneal(problem(), tuning(), climb, polishing.random, polishing.deadline);
}

Strategy::BoundResult ExtendedStrategy::tighten(const BoundRound &round, const Deadline &deadline) {
  if (deadline.passed())
    return {};
  if (!mRelaxation)
    mRelaxation = std::make_unique<SlotRelaxation>(problem(), round.random);
  const double workBefore = mRelaxation->work();
  const int iterations =
      std::clamp(mRelaxation->iterations() / 3, kLeastIterationsInRound, kMostIterationsInRound);
  if (round.work)
    mRelaxation->tightenWithin(*round.work, round.enough, deadline);
  else
    mRelaxation->tighten(iterations, round.enough, deadline);
  return {.bound = mRelaxation->bound(), .work = mRelaxation->work() - workBefore};
}

const Choices *ExtendedStrategy::choicesForIlp(int mostVariables, const Control &control) {
  if (mRelaxation && !mChoices && problem().overlapCount() <= kMostOverlapsPerVariable * mostVariables)
    mChoices = std::make_unique<Choices>(problem(), control);
  return mChoices && mChoices->variableCount() <= mostVariables ? mChoices.get() : nullptr;
}

std::vector<Row> ExtendedStrategy::bindingRows() const {
  return mRelaxation ? mRelaxation->bindingRows() : std::vector<Row>();
}

} // namespace tl
