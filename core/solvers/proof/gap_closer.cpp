#include "core/solvers/proof/gap_closer.h"

#include "core/run/parallel.h"
#include "core/solvers/ilp/ilp_run.h"

#include <numeric>

namespace tl {
namespace {

/// From this round on the multipliers have settled, and CBC may run to the end.
constexpr int kFinalRound = 2;
/// The largest share of the budget that one attempt takes, as a longer one would mostly be cut off.
constexpr double kMostForOneAttempt = 0.3;
/// Up to the final round, Exact's attempts get only this share of their effort. Else the bound would mostly
/// wait for them, and CBC finds the same plans by the way.
constexpr double kEffortBeforeCbc = 0.25;

/// Returns an amount that doubles with each round, but only so many times.
int doubled(int amount, int round, int mostDoublings) {
  return amount << unsigned(std::min(round, mostDoublings));
}

int mostVariablesForCbc(int round) {
  if (round == 0)
    return 400;
  if (round == 1)
    return 1500;
  return doubled(4000, round, 4);
}

/// Looks for a better plan of one component. It works on copies, so that the component's bound can move
/// meanwhile.
class PlanSeeker {
public:
  PlanSeeker(const ComponentProof &component, Random random, bool precedesCbc = false)
      : mImprove(component.strategy().improver(component.incumbent())), mPlan(component.incumbent()),
        mRandom(random), mPrecedesCbc(precedesCbc) {}

  void attempt(int round, double effort, WorkerPool &workers, const Deadline &deadline) {
    mPlan = mImprove(mPlan, {.round = round,
                             .effort = effort,
                             .precedesCbc = mPrecedesCbc,
                             .random = mRandom,
                             .workers = workers,
                             .deadline = deadline});
  }
  const Plan &plan() const { return mPlan; }

private:
  Strategy::Improver mImprove;
  Plan mPlan;
  Random mRandom;
  bool mPrecedesCbc;
};

/// One independent part of an ILP.
struct IlpPart {
  IlpRun *run = nullptr;
  std::size_t index = 0;
};

/// A run is null where a component has no ILP.
std::vector<IlpPart> smallestPartsFirst(const std::vector<std::unique_ptr<IlpRun>> &runs) {
  std::vector<IlpPart> parts;
  for (const std::unique_ptr<IlpRun> &run : runs) {
    if (!run)
      continue;
    for (std::size_t index = 0; index < run->partCount(); ++index)
      parts.push_back({.run = run.get(), .index = index});
  }
  std::ranges::stable_sort(parts, {}, [](const IlpPart &part) { return part.run->columnsOf(part.index); });
  return parts;
}

} // namespace

GapCloser::GapCloser(std::vector<ComponentProof> &components, WorkerPool &workers, Random random,
                     const Goal &goal, const Deadline &deadline, std::function<void()> onStep)
    : mComponents(components), mWorkers(workers), mRandom(random), mGoal(goal),
      mStoppingRule(goal.gap, goal.budget), mDeadline(deadline), mOnStep(std::move(onStep)) {}

bool GapCloser::run() {
  bool hasGivenUp = false;
  double allWork = 0;
  while (!hasGivenUp && canGoOn()) {
    const double boundBefore = boundOfAll();
    const double work = tightenAndImprove(worthWorkingOn());
    mOnStep();
    const Selection open = worthWorkingOn();
    branchAndCut(open);
    mOnStep();
    allWork += work;
    // Demands that are met at a loss can bring the bound down to 0 or below.
    const double gainOfBound = boundBefore > 0 ? 1 - boundOfAll() / boundBefore : 0;
    hasGivenUp =
        !open.empty() && !mStoppingRule.isTooEarlyToStop(allWork) && hasStalled(open, gainOfBound, work);
    ++mRound;
  }
  polish();
  return hasGivenUp && !mDeadline.hasCutOff();
}

double GapCloser::boundOfAll() const {
  double bound = mGoal.fixedWorth;
  for (const ComponentProof &component : mComponents)
    bound += component.bound();
  return bound;
}

/// Returns the components whose gaps matter. There are none once the target is met.
GapCloser::Selection GapCloser::worthWorkingOn() const {
  Selection open;
  double gap = 0;
  for (ComponentProof &component : mComponents) {
    gap += component.absoluteGap();
    if (!component.isClosed())
      open.push_back(&component);
  }
  // The first round is cheap and proves most small components, so it always runs.
  if (mRound == 0)
    return open;
  const double allowedGap = mGoal.gap * std::abs(boundOfAll());
  if (gap <= allowedGap)
    return {};
  // All negligible gaps together take up less than a quarter of what is allowed.
  const double negligible = allowedGap / double(4 * open.size() + 1);
  std::erase_if(open,
                [&](const ComponentProof *component) { return component->absoluteGap() <= negligible; });
  return open;
}

bool GapCloser::canGoOn() const {
  const bool needsMissingWorker = mWorkers.hasFailed() && mRound > kFinalRound;
  return !worthWorkingOn().empty() && !needsMissingWorker && !mDeadline.passed();
}

/// Whether neither the bound nor the plans are worth another round. In the last one, this work has lowered
/// the bound by this share.
bool GapCloser::hasStalled(const Selection &open, double gainOfBound, double work) {
  double worthOfGain = HUGE_VAL;
  for (const ComponentProof *component : open) {
    const Strategy::Pacing &pacing = component->strategy().pacing();
    if (!pacing.improvesInEveryRound && doAttemptsPay(*component))
      return false;
    worthOfGain = std::min(worthOfGain, pacing.worthOfBoundGain);
  }
  return !mStoppingRule.isWorthTightening(gainOfBound * worthOfGain, work);
}

/// Returns the effort of an attempt at a better plan.
double GapCloser::effortOf(const Strategy &strategy, int round) const {
  const Strategy::Pacing &pacing = strategy.pacing();
  const bool hurriesToCbc = mGoal.gap <= 0 && round <= kFinalRound && pacing.improvesInEveryRound;
  const double wanted =
      doubled(1, round, 3) * pacing.firstImprovementEffort * (hurriesToCbc ? kEffortBeforeCbc : 1);
  return std::min(wanted, kMostForOneAttempt * mGoal.budget / strategy.searchWork());
}

double GapCloser::workOfNextAttempt(const ComponentProof &component) {
  return effortOf(component.strategy(), mHistories[&component].attempts) * component.strategy().searchWork();
}

/// Whether another attempt is worth its work, if it gains as much as the last one did.
bool GapCloser::doAttemptsPay(const ComponentProof &component) {
  double valueOfAll = 0;
  for (const ComponentProof &other : mComponents)
    valueOfAll += other.value();
  const double gain = mHistories[&component].lastGain * component.value() / std::max(valueOfAll, 1e-300);
  return mStoppingRule.isWorthSearching(gain, workOfNextAttempt(component));
}

/// Decides whether a component gets an attempt at a better plan now. If so, returns which of its rounds that
/// is.
std::optional<int> GapCloser::grantAttempt(const ComponentProof &component) {
  if (component.strategy().pacing().improvesInEveryRound)
    return mRound;
  // The first bound is cheap, and may show that no attempt is needed. One attempt says little of the next, so
  // they also go on while they have cost less than the bound.
  History &history = mHistories[&component];
  const double work = workOfNextAttempt(component);
  const bool isGranted = work <= history.credit || (mRound > 0 && doAttemptsPay(component));
  if (!isGranted)
    return std::nullopt;
  history.credit -= work;
  return history.attempts++;
}

/// Returns the work that has gone into the bounds.
double GapCloser::tightenAndImprove(const Selection &open) {
  std::vector<PlanSeeker> seekers;
  std::vector<std::optional<int>> attemptRounds;
  for (const ComponentProof *component : open) {
    // Automatic may never let CBC finish, and so still needs what it finds in parts.
    const bool precedesCbc = mGoal.gap <= 0 && component->strategy().choicesForIlp(
                                                   mostVariablesForCbc(mRound), mDeadline.control());
    seekers.emplace_back(*component, Random(mRandom.next()), precedesCbc);
    attemptRounds.push_back(grantAttempt(*component));
  }
  // Each component has two tasks: one for its bound, and one for its plan.
  std::vector<double> work(open.size());
  parallelFor(2 * open.size(), mDeadline.control(), [&](std::size_t task) {
    const std::size_t i = task / 2;
    const std::optional<int> round = attemptRounds[i];
    if (task % 2 == 0)
      work[i] = open[i]->tighten(mRound, mGoal.budget, mDeadline);
    else if (round && !mDeadline.passed())
      seekers[i].attempt(*round, effortOf(open[i]->strategy(), *round), mWorkers, mDeadline);
  });
  std::vector<double> gains(open.size());
  parallelFor(open.size(), mDeadline.control(), [&](std::size_t i) {
    const double before = open[i]->value();
    open[i]->offer(seekers[i].plan());
    gains[i] = before > 0 ? open[i]->value() / before - 1 : 0;
  });
  for (std::size_t i = 0; i < open.size(); ++i) {
    History &history = mHistories[open[i]];
    history.credit += work[i];
    if (attemptRounds[i])
      history.lastGain = gains[i];
  }
  return std::accumulate(work.begin(), work.end(), 0.0);
}

/// Returns what is left to decide in each component, or null for one that is too large for this round.
std::vector<const Choices *> GapCloser::choicesForCbc(const Selection &open) const {
  std::vector<const Choices *> choices(open.size());
  parallelFor(open.size(), mDeadline.control(), [&](std::size_t i) {
    choices[i] = open[i]->strategy().choicesForIlp(mostVariablesForCbc(mRound), mDeadline.control());
  });
  const bool needsOptimum = mGoal.gap <= 0;
  if (needsOptimum || std::ranges::count(choices, nullptr) == 0)
    return choices;
  // Most of the gap then lies in a component that CBC cannot take, so a long run on another gains little.
  for (std::size_t i = 0; i < open.size(); ++i) {
    const int mostVariables = open[i]->strategy().pacing().mostVariablesBesideLargeComponent;
    if (choices[i] && choices[i]->variableCount() > mostVariables)
      choices[i] = nullptr;
  }
  return choices;
}

/// Lets CBC work on the components that are small enough for this round.
void GapCloser::branchAndCut(const Selection &open) {
  if (open.empty() || mWorkers.hasFailed() || mDeadline.passed())
    return;
  const std::vector<const Choices *> choices = choicesForCbc(open);
  std::vector<std::unique_ptr<IlpRun>> runs(open.size());
  parallelFor(open.size(), mDeadline.control(), [&](std::size_t i) {
    if (choices[i])
      runs[i] = std::make_unique<IlpRun>(*choices[i], open[i]->incumbent(), open[i]->strategy().bindingRows(),
                                         mDeadline);
  });
  const std::vector<IlpPart> parts = smallestPartsFirst(runs);

  // CBC may take all the time only if that starves no component.
  const auto isBuilt = [](const std::unique_ptr<IlpRun> &run) { return run && run->isBuilt(); };
  const bool runsToTheEnd = mRound >= kFinalRound && std::ranges::all_of(runs, isBuilt);
  const int nodeLimit = runsToTheEnd ? 0 : doubled(20, mRound, 8);

  // Spare cores then look for better plans of the component with the widest gap, in case CBC is cut off. How
  // far they get depends on the machine, so their plans count only in that case.
  ComponentProof &widest = **std::ranges::max_element(open, {}, &ComponentProof::absoluteGap);
  const Random spareRandom(mRandom.next());
  const int spareCount = runsToTheEnd ? threadCount(mDeadline.control()) - 1 : 0;
  std::vector<PlanSeeker> spares;
  for (int spare = 1; spare <= spareCount; ++spare)
    spares.emplace_back(widest, spareRandom.branch(spare));

  std::atomic<std::size_t> partsLeft = parts.size();
  const Deadline untilSolved = mDeadline.orWhen([&] { return partsLeft == 0; });
  parallelFor(parts.size() + spares.size(), mDeadline.control(), [&](std::size_t task) {
    if (task < parts.size()) {
      parts[task].run->solvePart(parts[task].index, mWorkers, nodeLimit, mDeadline);
      --partsLeft;
      return;
    }
    while (!untilSolved.passed())
      spares[task - parts.size()].attempt(mRound, effortOf(widest.strategy(), mRound), mWorkers, untilSolved);
  });

  for (std::size_t i = 0; i < open.size(); ++i) {
    if (runs[i]) {
      open[i]->offer(runs[i]->plan());
      open[i]->lowerBoundTo(runs[i]->bound());
    }
  }
  for (const PlanSeeker &spare : spares) {
    if (mDeadline.hasCutOff() && !widest.isClosed())
      widest.offer(spare.plan());
  }
}

void GapCloser::polish() {
  parallelFor(mComponents.size(), mDeadline.control(), [&](std::size_t i) {
    ComponentProof &component = mComponents[i];
    const Strategy::Polishing polishing{.isProven = component.isClosed(),
                                        .needsOptimum = mGoal.gap <= 0,
                                        .random = mRandom.branch(i),
                                        .workers = mWorkers,
                                        .deadline = mDeadline};
    if (const std::optional<Plan> polished = component.strategy().polish(component.incumbent(), polishing))
      component.offer(*polished);
  });
}

} // namespace tl
