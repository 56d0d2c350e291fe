#pragma once

#include "core/solvers/bounds/rows.h"
#include "core/solvers/cbc/worker_pool.h"
#include "core/solvers/search/annealer.h"

#include <limits>
#include <optional>

namespace tl {

/// How one component is solved: how to start, how to improve a plan, and how to bound it. Each component gets
/// its strategy once, from `strategyFor`, and the code that drives the solvers never asks what kind of
/// problem it has.
///
/// Only `tighten` and `choicesForIlp` change a strategy. The first search and an Improver may run beside
/// them.
class Strategy {
public:
  /// The first search has so many independent runs. It is fixed, so that the number of cores cannot change
  /// the result.
  static constexpr int kRuns = 2;

  /// How the time is shared between searching and proving.
  struct Pacing {
    /// Automatic gives the first search at least this share of the time limit, if it can use that much.
    double leastShareForFirstSearch = 0;
    /// Whether the bound is so tight that Exact has its proof sooner after only a rough first search.
    bool provesFromRoughStart = false;
    /// Whether the component gets an attempt at a better plan in every round, and not only while these pay.
    bool improvesInEveryRound = false;
    /// The effort of the first such attempt. That of the next ones doubles.
    double firstImprovementEffort = 0;
    /// A gain in the bound counts so many times when Automatic decides whether to go on.
    double worthOfBoundGain = 1;
    /// If another component is too large for CBC, this one goes to CBC only if it has at most this many
    /// variables.
    int mostVariablesBesideLargeComponent = std::numeric_limits<int>::max();
  };

  /// One run of the first search.
  struct SearchRun {
    bool isLast =
        true;          ///< Some strategies start their last run in another way, so that the runs differ more.
    double effort = 1; ///< The share of its usual work that the search gets.
    double work = 0;   ///< The work of the run, if it is annealing alone.
  };

  /// One attempt at a better plan.
  struct Attempt {
    int round = 0;     ///< It counts from 0.
    double effort = 1; ///< The share of the usual work of a search.
    /// Whether CBC gets the whole component right after this, so that it need not be given parts of it.
    bool precedesCbc = false;
    Random &random;
    WorkerPool &workers;
    const Deadline &deadline;
  };
  /// Returns a plan that is no worse than the given one.
  using Improver = std::function<Plan(const Plan &, const Attempt &)>;

  /// The last step, after the proof has ended.
  struct Polishing {
    bool isProven = false;     ///< Whether the plan's worth has met the bound.
    bool needsOptimum = false; ///< Whether the target gap is 0.
    Random random;
    WorkerPool &workers;
    const Deadline &deadline;
  };

  /// One round of work on the bound.
  struct BoundRound {
    int round = 0;        ///< It counts from 0, and later rounds do more.
    double incumbent = 0; ///< The worth of the best plan so far.
    double enough = 0;    ///< A bound that is no higher than this proves that plan optimal.
    double budget = 0;    ///< The work that the whole time limit stands for.
    Random random;        ///< It is read only in the round that sets the relaxation up.
    /// If this is given, there is only this one round, and it takes no more than about this much work.
    std::optional<double> work = {};
  };
  struct BoundResult {
    double bound = HUGE_VAL;
    double work = 0;
  };

  /// The problem must outlive this.
  Strategy(const Problem &problem, const AnnealingTuning &tuning, const Pacing &pacing)
      : mProblem(problem), mTuning(tuning), mPacing(pacing) {}
  Strategy(const Strategy &) = delete;
  Strategy &operator=(const Strategy &) = delete;
  virtual ~Strategy() = default;

  const Problem &problem() const { return mProblem; }
  const AnnealingTuning &tuning() const { return mTuning; }
  const Pacing &pacing() const { return mPacing; }

  // How to start.

  /// Whether one run keeps all cores busy. The first search then has only that run, with the work of all.
  virtual bool usesAllCores() const { return false; }
  /// Returns the usual work of one annealing run.
  double annealingWork() const { return usualAnnealingWork(mProblem, mTuning); }
  /// Returns the usual work of the whole first search.
  virtual double searchWork() const { return kRuns * annealingWork(); }
  /// Returns how long the first search usually takes, as work at kWorkPerSecond. Some kinds of search do more
  /// work in a second than others. The factors were measured on drives through Helsinki and Monaco.
  virtual double searchDuration() const { return kDurationOfAnnealing * searchWork(); }
  /// Returns the duration that comes on top of that, however short the search is made.
  virtual double setUpDuration() const { return 0; }
  /// Does one run of the first search. The plan is valid, and no worse than the problem's warm start.
  virtual Plan search(const SearchRun &run, const Random &random, const Deadline &deadline) const;

  // How to improve.

  /// The result has copies of what it needs of the relaxation, so that the bound can move on while it works.
  virtual Improver improver(const Plan &incumbent) const = 0;
  /// Settles what the proof is blind to. Returns nothing if there is nothing of that kind to do.
  virtual std::optional<Plan> polish(const Plan &incumbent, const Polishing &polishing) const = 0;

  // How to bound.

  /// Goes on with the Lagrangian relaxation, or sets it up.
  virtual BoundResult tighten(const BoundRound &round, const Deadline &deadline) = 0;
  /// Returns what is left for an ILP to decide. It is null before there is a relaxation, and if there are
  /// more variables than this.
  virtual const Choices *choicesForIlp(int mostVariables, const Control &control) = 0;
  /// Returns the rows of the relaxation that tighten that ILP.
  virtual std::vector<Row> bindingRows() const = 0;

protected:
  /// The duration of annealing, for each unit of its work.
  static constexpr double kDurationOfAnnealing = 0.7;

  /// Where and how the annealing of one run begins.
  struct Start {
    Plan plan = {}; ///< It is empty if the annealing starts from nothing.
    double work = 0;
    AnnealingRun::Temperature temperature = AnnealingRun::Temperature::Hot;
  };

  /// By default, a run is hot annealing alone.
  virtual Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const;
  /// Does the annealing of one run. The plan is valid, and no worse than the problem's warm start.
  Plan annealFrom(Start start, const Random &random, const Deadline &deadline) const;
  /// Anneals warm from `start`, and returns the best parts of that result and of the incumbent.
  Plan reanneal(const Plan &incumbent, const Plan &start, double effort, const Attempt &attempt) const;

private:
  const Problem &mProblem;
  AnnealingTuning mTuning;
  Pacing mPacing;
};

} // namespace tl
