#include "core/solvers/strategies/basic_strategy.h"

#include "core/solvers/ilp/light_labels.h"
#include "core/solvers/ilp/window_search.h"
#include "core/solvers/problem/work.h"

namespace tl {
namespace {

/// An attempt at full effort solves one window for so many entries. Fewer give the windows more of the time,
/// and the bound less.
constexpr double kEntriesPerWindow = 200;
/// The iterations of the relaxation in its first round. They double in each of the next few rounds.
constexpr int kFirstIterations = 200;
constexpr int kMostDoublings = 3;
/// Setting up and narrowing do not stop at a deadline. They are begun if they overrun it by no more than
/// this.
constexpr double kSecondsOfGrace = 0.3;
/// Unless the optimum is asked for, light labels are solved again only in small problems, and only briefly.
constexpr int kMostEntriesToPolish = 100;
constexpr int kNodesToPolish = 10;

Strategy::Pacing basicPacingOf(const Problem &problem) {
  return {
      .leastShareForFirstSearch = 0.55,
      // In AM1 and AM2, conflicts that have ended still count toward a clique, so the bound is nearly exact.
      .provesFromRoughStart = problem.rules.model != Model::AM3,
      .improvesInEveryRound = true,
      .firstImprovementEffort = 0.25,
      // Even a bound that only creeps narrows the choices, until CBC can close the gap at a stroke.
      .worthOfBoundGain = 200};
}

} // namespace

BasicStrategy::BasicStrategy(const Problem &problem, const AnnealingTuning &tuning)
    : Strategy(problem, tuning, basicPacingOf(problem)) {}

Strategy::Improver BasicStrategy::improver(const Plan &incumbent) const {
  std::optional<WindowSearch> windows;
  if (mRelaxation)
    windows.emplace(*mRelaxation, incumbent);
  return [this, windows = std::move(windows)](const Plan &plan, const Attempt &attempt) {
    Plan annealed = reanneal(plan, plan, attempt.effort, attempt);
    if (!windows || attempt.precedesCbc)
      return annealed;
    const int count = int(attempt.effort * problem().entryCount() / kEntriesPerWindow);
    return windows->improve(std::move(annealed), count, attempt.random, attempt.workers, attempt.deadline);
  };
}

std::optional<Plan> BasicStrategy::polish(const Plan &incumbent, const Polishing &polishing) const {
  if (!polishing.isProven || (!polishing.needsOptimum && problem().entryCount() > kMostEntriesToPolish))
    return std::nullopt;
  const int nodeLimit = polishing.needsOptimum ? 0 : kNodesToPolish;
  return resolveLightLabels(problem(), incumbent, nodeLimit, polishing.workers, polishing.deadline);
}

Strategy::BoundResult BasicStrategy::tighten(const BoundRound &round, const Deadline &deadline) {
  const double setUpSeconds = EventRelaxation::setUpWork(problem()) / kWorkPerCoreSecond;
  const double secondsNeeded = std::max(0.0, setUpSeconds - kSecondsOfGrace);
  const double halfOfTimeLimit = round.budget / kWorkPerSecond / 2;
  if (secondsNeeded > halfOfTimeLimit || deadline.passesWithin(secondsNeeded))
    return {};
  const double workAfterSetUp = round.work.value_or(HUGE_VAL) - EventRelaxation::setUpWork(problem());
  if (workAfterSetUp <= 0)
    return {};
  if (!mRelaxation)
    mRelaxation = std::make_unique<EventRelaxation>(problem(), round.random, deadline.control());
  const int usualIterations = kFirstIterations << unsigned(std::min(round.round, kMostDoublings));
  const int iterations = std::min(usualIterations, mRelaxation->iterationsWithin(workAfterSetUp));
  mRelaxation->tighten(iterations, round.enough, deadline);
  // A round of given work is the only one, so no later round would gain from narrower choices.
  if (!round.work && mRelaxation->bound() > round.enough && !deadline.passesWithin(secondsNeeded))
    mRelaxation->narrow(round.incumbent);
  return {.bound = mRelaxation->bound(), .work = double(iterations) * mRelaxation->choices().variableCount()};
}

const Choices *BasicStrategy::choicesForIlp(int mostVariables, const Control &) {
  if (!mRelaxation || mRelaxation->choices().variableCount() > mostVariables)
    return nullptr;
  return &mRelaxation->choices();
}

std::vector<Row> BasicStrategy::bindingRows() const {
  return mRelaxation ? mRelaxation->bindingRows() : std::vector<Row>();
}

} // namespace tl
