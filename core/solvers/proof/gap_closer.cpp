#include "core/solvers/proof/gap_closer.h"

#include "core/run/parallel.h"
#include "core/solvers/proof/ilp_run.h"
#include "core/solvers/proof/windows.h"
#include "core/solvers/search/annealer.h"
#include "core/solvers/search/chains.h"
#include "core/solvers/search/priced_start.h"
#include "core/solvers/search/recombine.h"
#include "core/solvers/search/whole_visits.h"

#include <numeric>

namespace tl {
namespace {

/// From this round on the prices have settled, and CBC may run to the end.
constexpr int kFinalRound = 2;
/// The most of the run's budget that one further search takes, as a longer one would mostly be cut off.
constexpr double kMostForOneSearch = 0.3;

constexpr double kPresencesPerWindow = 200; ///< Fewer give windows more of the time, and bounds less.
/// In a large problem, a search from the fractional schedule at first finds more than CBC does in windows.
constexpr int kLeastForLeanings = 1000;
constexpr int kLastRoundOfLeanings = 4;

/// A gain in the bound of a plain problem counts so many times.
constexpr double kPatienceWithPlain = 200;

int doubled(int amount, int round, int mostRounds) {
  return amount << unsigned(std::min(round, mostRounds));
}

int mostVariablesForCbc(int round) {
  return round == 0 ? 400 : round == 1 ? 1500 : doubled(4000, round, 4);
}

/// One try at a better schedule. It works on copies, so the component's bound can move meanwhile.
class Improver {
public:
  Improver(const ComponentSearch &component, Random random)
      : mProblem(&component.problem()), mPlan(component.best()), mRandom(random) {
    if (component.relaxation() && !isIndependentSet(*mProblem))
      mWindows.emplace(*component.relaxation(), mPlan.schedule());
    if (component.relaxation() && isFreeToEnter(*mProblem) && mProblem->size() >= kLeastForLeanings)
      mLeanings = component.relaxation()->leanings();
  }

  void run(int round, double effort, WorkerPool &workers, const Deadline &deadline) {
    if (isIndependentSet(*mProblem)) {
      mPlan = recombine(*mProblem, mPlan, searchWholeVisits(*mProblem, Random(mRandom.next()), deadline));
      return;
    }
    if (isForNegotiation(*mProblem)) {
      mPlan = recombine(*mProblem, mPlan, searchAnew(*mProblem, effort, Random(mRandom.next()), deadline));
      return;
    }
    const bool leans = !mLeanings.empty() && round <= kLastRoundOfLeanings;
    const Plan start = leans ? planLeaningTo(*mProblem, mLeanings) : mPlan;
    const AnnealingRun warm{annealingWork(*mProblem) * (leans ? std::min(effort, 1.0) : effort), &start,
                            AnnealingRun::Heat::Warm};
    mPlan = recombine(*mProblem, mPlan, anneal(*mProblem, warm, Random(mRandom.next()), deadline));
    if (mWindows && !leans)
      mPlan = mWindows->improve(mPlan.schedule(), int(effort * mProblem->size() / kPresencesPerWindow),
                                mRandom, workers, deadline);
  }
  const Plan &plan() const { return mPlan; }

private:
  const Problem *mProblem;
  Plan mPlan;
  Random mRandom;
  std::optional<Windows> mWindows;
  std::vector<Relaxation::Leaning> mLeanings;
};

} // namespace

GapCloser::GapCloser(std::vector<ComponentSearch> &components, WorkerPool &workers, Random random,
                     const Goal &goal, const Deadline &deadline, std::function<void()> onStep)
    : mComponents(components), mWorkers(workers), mRandom(random), mGoal(goal),
      mPatience(goal.gap, goal.budget), mDeadline(deadline), mOnStep(std::move(onStep)) {}

double GapCloser::boundOfAll() const {
  return std::accumulate(
      mComponents.begin(), mComponents.end(), mGoal.fixedWorth,
      [](double sum, const ComponentSearch &component) { return sum + component.bound(); });
}

/// Nothing, once the target is met.
GapCloser::Selection GapCloser::worthWorkingOn() const {
  Selection open;
  double gap = 0;
  for (ComponentSearch &component : mComponents) {
    gap += component.bound() - component.value();
    if (!component.isClosed())
      open.push_back(&component);
  }
  // The first round is cheap and proves most small components, so it always runs.
  if (mRound == 0)
    return open;
  const double allowed = mGoal.gap * boundOfAll();
  const double negligible = allowed / double(4 * open.size() + 1);
  std::erase_if(open, [&](auto *c) { return gap <= allowed || c->bound() - c->value() <= negligible; });
  return open;
}

bool GapCloser::canGoOn() const {
  return !worthWorkingOn().empty() && !(mWorkers.hasFailed() && mRound > kFinalRound) && !mDeadline.passed();
}

bool GapCloser::run() {
  bool isSpent = false;
  for (double allWork = 0; !isSpent && canGoOn(); ++mRound) {
    const double before = boundOfAll();
    const double work = tightenAndImprove(worthWorkingOn());
    mOnStep();
    const Selection left = worthWorkingOn();
    branchAndCut(left);
    mOnStep();
    allWork += work;
    // In a plain problem, a bound that creeps still narrows the choices, until CBC can take them.
    const bool arePlain =
        std::ranges::all_of(left, [](const ComponentSearch *own) { return own->problem().isPlain; });
    const double gain = (1 - boundOfAll() / before) * (arePlain ? kPatienceWithPlain : 1);
    isSpent = !left.empty() && !mPatience.isLittle(allWork) && !mPatience.isWorthTightening(gain, work) &&
              (arePlain || std::ranges::none_of(left, [&](ComponentSearch *own) {
                 return !own->problem().isPlain && wantsSearch(*own);
               }));
  }
  polish(mGoal.gap > 0 ? 10 : 0);
  return isSpent && !mDeadline.hasCutOff();
}

/// For a component's next search, after so many.
double GapCloser::effortOf(const Problem &problem, int searches) const {
  const double wanted = doubled(1, searches, 3) * (isForNegotiation(problem) ? 1 : 0.25);
  return std::min(wanted, kMostForOneSearch * mGoal.budget / searchWork(problem));
}

bool GapCloser::wantsSearch(ComponentSearch &component) {
  const Problem &problem = component.problem();
  const Record &record = mSearches[&component];
  double values = 0;
  for (const ComponentSearch &other : mComponents)
    values += other.value();
  return problem.isPlain ||
         mPatience.isWorthSearching(record.lastGain * component.value() / std::max(values, 1e-300),
                                    effortOf(problem, record.count) * searchWork(problem));
}

double GapCloser::tightenAndImprove(const Selection &open) {
  std::vector<Improver> improvers;
  std::vector<int> searches; // So far; -1 for a component that gets none now.
  for (ComponentSearch *component : open) {
    improvers.emplace_back(*component, Random(mRandom.next()));
    // With places, the first bound is cheap, and may show that no further search is needed. One search says
    // little of the next, so they also go on while they cost less than the bound has.
    Record &record = mSearches[component];
    const double cost = effortOf(component->problem(), record.count) * searchWork(component->problem());
    const bool gets =
        component->problem().isPlain || cost <= record.credit || (mRound > 0 && wantsSearch(*component));
    searches.push_back(gets ? record.count++ : -1);
    record.credit -= gets ? cost : 0;
  }
  std::vector<double> work(open.size());
  parallelFor(2 * open.size(), mDeadline.control(), [&](std::size_t task) {
    const std::size_t i = task / 2;
    if (task % 2 == 0) {
      work[i] = open[i]->tighten(mRound, mGoal.budget, mDeadline);
    } else if (searches[i] >= 0 && !mDeadline.passed()) {
      const int round = open[i]->problem().isPlain ? mRound : searches[i];
      improvers[i].run(round, effortOf(open[i]->problem(), round), mWorkers, mDeadline);
    }
  });
  std::vector<double> gains(open.size());
  parallelFor(open.size(), mDeadline.control(), [&](std::size_t i) {
    const double before = open[i]->value();
    open[i]->offer(improvers[i].plan());
    gains[i] = before > 0 ? open[i]->value() / before - 1 : 0;
  });
  for (std::size_t i = 0; i < open.size(); ++i) {
    mSearches[open[i]].credit += work[i];
    if (searches[i] >= 0)
      mSearches[open[i]].lastGain = gains[i];
  }
  return std::accumulate(work.begin(), work.end(), 0.0);
}

void GapCloser::branchAndCut(const Selection &open) {
  if (open.empty() || mWorkers.hasFailed() || mDeadline.passed())
    return;
  std::vector<std::unique_ptr<IlpRun>> runs(open.size());
  parallelFor(open.size(), mDeadline.control(), [&](std::size_t i) {
    if (const Choices *choices = open[i]->choicesWithin(mostVariablesForCbc(mRound), mDeadline.control()))
      runs[i] = std::make_unique<IlpRun>(*choices, open[i]->best(), open[i]->pricedRows(), mDeadline);
  });
  std::vector<std::pair<IlpRun *, std::size_t>> parts;
  for (const auto &run : runs) {
    for (std::size_t part = 0; run && part < run->partCount(); ++part)
      parts.emplace_back(run.get(), part);
  }
  std::stable_sort(parts.begin(), parts.end(), [](auto &a, auto &b) {
    return a.first->columnsOf(a.second) < b.first->columnsOf(b.second);
  });

  // CBC may take all the time only if that starves no component.
  const bool toTheEnd =
      mRound >= kFinalRound && std::ranges::all_of(runs, [](auto &run) { return run && run->isBuilt(); });
  const int nodeLimit = toTheEnd ? 0 : doubled(20, mRound, 8);
  // Idle cores look for better schedules, in case CBC is cut off. How far they get depends on the machine, so
  // they count only then.
  ComponentSearch &widest = **std::max_element(open.begin(), open.end(), [](auto *a, auto *b) {
    return a->bound() - a->value() < b->bound() - b->value();
  });
  std::vector<Improver> spares;
  const Random spareRandom(mRandom.next());
  for (int spare = 1; toTheEnd && spare < threadCount(mDeadline.control()); ++spare)
    spares.emplace_back(widest, spareRandom.branch(spare));
  std::atomic<std::size_t> partsLeft = parts.size();
  const Deadline untilSolved = mDeadline.orWhen([&] { return partsLeft == 0; });
  parallelFor(parts.size() + spares.size(), mDeadline.control(), [&](std::size_t task) {
    if (task < parts.size()) {
      parts[task].first->solvePart(parts[task].second, mWorkers, nodeLimit, mDeadline);
      --partsLeft;
    }
    while (task >= parts.size() && !untilSolved.passed())
      spares[task - parts.size()].run(mRound, effortOf(widest.problem(), mRound), mWorkers, untilSolved);
  });

  for (std::size_t i = 0; i < open.size(); ++i) {
    if (runs[i]) {
      open[i]->offer(runs[i]->plan());
      open[i]->lowerUpperBound(runs[i]->bound());
    }
  }
  for (const Improver &spare : spares) {
    if (mDeadline.hasCutOff() && !widest.isClosed())
      widest.offer(spare.plan());
  }
}

void GapCloser::polish(int nodeLimit) {
  parallelFor(mComponents.size(), mDeadline.control(), [&](std::size_t i) {
    ComponentSearch &component = mComponents[i];
    const Problem &problem = component.problem();
    // CBC is blind to which of two equal places is preferred.
    if (!problem.isPlain && !hasRegions(problem))
      component.offer(anneal(problem,
                             {annealingWork(problem) / 10, &component.best(), AnnealingRun::Heat::Cold},
                             mRandom.branch(i), mDeadline));
    else if (problem.isPlain && component.isClosed() && (nodeLimit == 0 || problem.size() <= 100))
      component.offer(
          polishLightLabels(problem, component.best().schedule(), nodeLimit, mWorkers, mDeadline));
  });
}

} // namespace tl
