#include "core/solvers/search/annealer.h"

#include "core/run/parallel.h"
#include "core/solvers/draft/settler.h"
#include "core/solvers/search/move_proposer.h"
#include "core/solvers/search/regions.h"

namespace tl {
namespace {

// AnnealingTuning explains the unit of these temperatures, and has the warm one.
constexpr double kHotTemperature = 0.2;
constexpr double kFinalTemperature = 0.01;
constexpr double kMildTemperature = 0.022;
constexpr double kMildFinalTemperature = 0.0004;
/// After this share of a run, its moves only go uphill.
constexpr double kUphillFrom = 0.98;

/// The share by which gains are blurred when disturbed labels take turns.
constexpr double kSettlingNoise = 0.3;
/// After so many failed moves, a label is tried half as often. It is never tried less than by the least
/// chance.
constexpr double kFailuresToHalve = 3;
constexpr double kLeastTryChance = 0.03;

/// The work of a run for each visit, before all factors. More gets nearer to the optimum, in more time.
constexpr double kWorkPerVisit = 28000;
/// A factor on the work under k, where more moves fail.
constexpr double kWorkUnderLimit = 1.3;
/// A problem with fewer visits has few plans to try, and gets less work for each visit.
constexpr double kVisitsForFullWork = 60;
/// The most work for each visit before the regions are cut anew.
constexpr double kWorkPerVisitInRound = 5000;
/// The share of its work that a run spends going uphill after it was cut off. More overruns the time limit by
/// more.
constexpr double kWorkAfterCutOff = 0.02;

/// The cooling is geometric. `progress` runs from 0 to 1.
double temperatureAt(const AnnealingTuning &tuning, AnnealingRun::Temperature start, double progress) {
  using Temperature = AnnealingRun::Temperature;
  if (start == Temperature::Zero || progress > kUphillFrom)
    return 0;
  double first = kHotTemperature;
  double last = kFinalTemperature;
  if (start == Temperature::Warm) {
    first = tuning.warmTemperature;
  } else if (start == Temperature::Mild) {
    first = kMildTemperature;
    last = kMildFinalTemperature;
  }
  return first * std::pow(last / first, progress) * tuning.temperatureFactor;
}

/// For each visit, the chance that it is tried when it is drawn. Those whose moves keep failing are tried
/// less often.
using TryChances = IdVector<VisitId, double>;

/// Makes the moves of one run, and remembers the best plan that it has seen.
class Annealer {
public:
  /// Only the visits of `region` change, unless that is empty.
  Annealer(const Problem &problem, const AnnealingTuning &tuning, Random random, TryChances &tryChances,
           std::vector<VisitId> region)
      : mProblem(problem), mTuning(tuning), mRegion(std::move(region)),
        mIsInRegion(mRegion.empty() ? 0 : problem.visits.size()), mDraft(problem),
        mSettler(mDraft, mRegion.empty() ? nullptr : &mIsInRegion), mRandom(random),
        mProposer(mDraft, mTuning, mRandom), mTryChances(tryChances) {
    for (const Problem::Visit &visit : problem.visits)
      mMeanLength += double(visit.span.length()) / problem.visitCount();
    for (const VisitId visit : mRegion)
      mIsInRegion[visit] = 1;
  }

  /// Without a start, the labels take their best responses one after the other.
  void startFrom(const Plan *start) {
    if (start)
      mDraft.reset(*start);
    else
      mSettler.repair();
    mBest = mDraft.plan();
  }
  void moveFor(double work, double temperature) {
    const std::int64_t end = mDraft.work() + std::int64_t(work) + 1;
    while (mDraft.work() < end)
      step(temperature);
  }
  const Draft &draft() const { return mDraft; }
  const Plan &best() const { return mBest; }

private:
  void step(double temperature) {
    const VisitId visit = mRegion.empty() ? VisitId(mRandom.below(mProblem.visitCount()))
                                          : mRegion[mRandom.below(mRegion.size())];
    mDraft.addWork(2);
    if (!mRandom.chance(mTryChances[visit]))
      return;
    const bool hides =
        !mDraft.hullOf(visit).empty() && !mProblem.visits[visit].pinned && mRandom.chance(mTuning.hideChance);
    const VisitPlan showings = hides ? VisitPlan() : mProposer.propose(visit);
    if (showings == mDraft.showingsOf(visit) || (!hides && showings.empty()))
      return;
    if (tryMove(visit, showings, temperature)) {
      if (mDraft.gain() != 0)
        mTryChances[visit] = 1;
      keepMove();
    } else {
      mTryChances[visit] = std::max(kLeastTryChance, 1 / (1 / mTryChances[visit] + 1 / kFailuresToHalve));
      mSettler.abandon();
    }
  }

  /// Makes a move in the draft, and returns whether the Metropolis rule accepts it. The loss that the rule
  /// tolerates is drawn first, so that a hopeless move can be given up before the labels have settled.
  bool tryMove(VisitId visit, const VisitPlan &showings, double temperature) {
    const double weight = mProblem.visits[visit].weight;
    const double toleratedLoss = temperature * weight * mMeanLength * -std::log(1 - mRandom.unit());
    const double hopelessLoss = toleratedLoss + mTuning.recoverableLoss * weight * mMeanLength;
    mDraft.addWork(20);
    if (!mSettler.force(visit, showings, mRandom) || mDraft.gain() < -hopelessLoss)
      return false;
    return mSettler.settle(mRandom, visit, kSettlingNoise) && mDraft.gain() >= -toleratedLoss;
  }

  void keepMove() {
    mBehindBest -= mDraft.gain();
    // Only the visits that have changed are copied to the best plan, so that a move costs no more in a large
    // problem. Once their list is longer than the plan, it is given up.
    for (const Draft::Change &change : mDraft.journal()) {
      if (mChangedSinceBest.size() <= mBest.size())
        mChangedSinceBest.push_back(change.visit);
    }
    mDraft.commit();
    if (mBehindBest > 0)
      return;
    if (mChangedSinceBest.size() > mBest.size()) {
      mBest = mDraft.plan();
    } else {
      for (const VisitId visit : mChangedSinceBest)
        mBest[visit] = mDraft.showingsOf(visit);
    }
    mChangedSinceBest.clear();
    mBehindBest = 0;
  }

  const Problem &mProblem;
  AnnealingTuning mTuning;
  std::vector<VisitId> mRegion;
  VisitFlags mIsInRegion;
  Draft mDraft;
  Settler mSettler;
  Random mRandom;
  MoveProposer mProposer;
  TryChances &mTryChances;
  double mMeanLength = 0;
  Plan mBest;
  std::vector<VisitId> mChangedSinceBest;
  long double mBehindBest = 0; ///< How much less the draft scores than the best plan.
};

Plan repaired(const Problem &problem, const Plan &plan) {
  Draft draft(problem);
  draft.reset(plan);
  Settler(draft).repair();
  return draft.plan();
}

} // namespace

double usualAnnealingWork(const Problem &problem, const AnnealingTuning &tuning) {
  const double visits = problem.visitCount();
  const double meanDegree = double(problem.linkCount()) / visits;
  const double forSize = std::min(1.0, visits / kVisitsForFullWork);
  const double forCrowding = tuning.crowdingFactor * std::pow(1 + meanDegree, tuning.crowdingExponent);
  const double forLimit = problem.hasLimit() ? kWorkUnderLimit : 1;
  const double forChoices =
      meanDegree > 0 ? tuning.workForChoices * std::sqrt(problem.entryCount() / visits) : 1;
  return kWorkPerVisit * visits * forSize * forCrowding * forLimit * forChoices;
}

Plan anneal(const Problem &problem, const AnnealingTuning &tuning, const AnnealingRun &run, Random random,
            const Deadline &deadline) {
  TryChances tryChances(problem.visits.size(), 1);
  Annealer annealer(problem, tuning, random, tryChances, run.region);
  annealer.startFrom(run.start);
  const double workPerTemperature = std::min(run.work / 200, 200'000.0);
  const std::int64_t workBefore = annealer.draft().work();
  double done = 0;
  while (done < run.work) {
    if (deadline.passed()) {
      annealer.moveFor(kWorkAfterCutOff * run.work, 0);
      break;
    }
    annealer.moveFor(workPerTemperature, temperatureAt(tuning, run.temperature, done / run.work));
    done = double(annealer.draft().work() - workBefore);
  }
  return annealer.best();
}

Plan annealInRegions(const Problem &problem, const AnnealingTuning &tuning, const AnnealingRun &run,
                     Random random, const Deadline &deadline) {
  constexpr int kCancelChecksInRound = 10;
  const Regions regions(problem);
  const int count = Regions::countFor(problem);
  Plan plan = run.start ? *run.start : repaired(problem, Plan(problem.visits.size()));
  TryChances tryChances(problem.visits.size(), 1);
  // Each round sets its regions up anew, so a run that has little to cool takes few.
  const double leastRounds = run.temperature == AnnealingRun::Temperature::Mild ? 10 : 100;
  const double workPerRound = std::min(run.work / leastRounds, kWorkPerVisitInRound * problem.visitCount());
  bool isCutOff = false;
  for (double done = 0; done < run.work && !isCutOff; done += workPerRound) {
    // A run that is cut off gets one more round, which only goes uphill.
    isCutOff = deadline.passed();
    const double temperature = isCutOff ? 0 : temperatureAt(tuning, run.temperature, done / run.work * 1.01);
    const Regions::Parts parts = regions.cutApart(count, random.unit());
    const Random seeds(random.next());
    const Plan before = plan;
    parallelFor(parts.size(), deadline.control(), [&](std::size_t part) {
      if (parts[part].empty())
        return;
      Annealer annealer(problem, tuning, seeds.branch(part), tryChances, parts[part]);
      annealer.startFrom(&before);
      for (int check = 0; check < kCancelChecksInRound; ++check) {
        deadline.control().throwIfCancelled();
        annealer.moveFor(workPerRound / count / kCancelChecksInRound, temperature);
      }
      for (const VisitId visit : parts[part])
        plan[visit] = annealer.draft().showingsOf(visit);
    });
  }
  // A label on a border may have lost a witness on each side.
  plan = repaired(problem, plan);
  return run.start && problem.gain(*run.start, plan) < 0 ? *run.start : plan;
}

} // namespace tl
