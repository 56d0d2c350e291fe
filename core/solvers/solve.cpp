#include "core/solvers/solve.h"

#include "core/model/violations.h"
#include "core/run/parallel.h"
#include "core/solvers/draft/settler.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/problem/work.h"
#include "core/solvers/proof/checked_bound.h"
#include "core/solvers/proof/example.h"
#include "core/solvers/revision/revision.h"
#include "core/solvers/search_and_prove.h"
#include "core/solvers/search_first.h"
#include "core/solvers/solve_as_in_paper.h"

namespace tl {
namespace {

/// The largest share of the time limit that a search is sized for. The rest is a margin for a slower machine.
constexpr double kMostForSearch = 0.75;
/// The share of the time limit for a revision that only gives the first search its warm start.
constexpr double kShareForWarmStart = 0.2;
/// A bound is of no use with a poor plan, so Automatic gives the first search so many seconds before it keeps
/// any more for the bound.
constexpr double kSecondsBeforeBound = 2.4;

bool searchesFirst(const SolveOptions &options) {
  return options.solver == Solver::Automatic && options.searchesFirst;
}

/// Returns the work that the first search may take. Exact searches as Annealing does, so that it is never
/// worse.
double workForFirstSearch(const Strategies &strategies, const SolveOptions &options) {
  double seconds = kMostForSearch * options.timeLimit;
  if (searchesFirst(options)) {
    seconds = kShareOfLimitForSearchFirst * options.timeLimit;
  } else if (options.solver == Solver::Automatic) {
    double leastShare = kMostForSearch;
    for (const std::unique_ptr<Strategy> &strategy : strategies)
      leastShare = std::min(leastShare, strategy->pacing().leastShareForFirstSearch);
    seconds = std::clamp(kSecondsBeforeBound, leastShare * options.timeLimit, seconds);
  }
  return seconds * kWorkPerSecond * (options.previous ? 1 - kShareForWarmStart : 1);
}

/// Gives each problem that has demands a warm start which meets them. Throws UnmetDemands.
void startFromDemands(std::vector<Problem> &problems, const Instance &instance, const SolveOptions &options,
                      const Control &control) {
  if (std::ranges::all_of(problems, [](const Problem &problem) { return problem.demands.empty(); }))
    return;
  WorkerPool workers(options.workerPath);
  const std::optional<Showings> example = exampleFor(instance, options.rules, workers, control);
  if (!example)
    throw UnmetDemands();
  const Grouped<int> byVisit = showingsByVisit(instance, *example);
  for (Problem &problem : problems) {
    if (!problem.demands.empty())
      problem.warmStart = planOf(problem, instance, *example, byVisit);
  }
}

/// Gives each component its strategy, and searches by it. Automatic and Exact then prove how good the plans
/// are.
std::vector<Plan> solveComponents(const std::vector<Problem> &problems, const Instance &instance,
                                  const SolveOptions &options, const Deadline &deadline,
                                  const Deadline::Timer &timer, Solution &solution) {
  const Strategies strategies = strategiesFor(problems);
  const double effort = effortWithin(strategies, workForFirstSearch(strategies, options));
  solution.wasShortened = effort < 1;
  if (options.solver == Solver::Annealing)
    return firstSearch(strategies, Random(options.seed), deadline, effort);
  const Showings fixedPins = showingsIn({}, {}, instance);
  const double fixedWorth = kMillisecondsPerSecond * totalWorth(instance, fixedPins, options.rules);
  const ProofTask task{.effort = effort, .fixedWorth = fixedWorth, .deadline = deadline, .timer = timer};
  return searchesFirst(options) ? searchFirst(strategies, options, task, solution)
                                : searchAndProve(strategies, options, task, solution);
}

/// Shows every hidden label that fits in. A later revision takes such a label for a sign that something has
/// changed, so none may be left.
void fillPlans(const std::vector<Problem> &problems, std::vector<Plan> &plans, const Control &control) {
  parallelFor(problems.size(), control, [&](std::size_t i) {
    Draft draft(problems[i]);
    draft.reset(plans[i]);
    Settler(draft).fill();
    plans[i] = draft.plan();
  });
}

/// Runs Automatic, Exact or Annealing, or only a revision.
Showings solveWithPlacesAndReturns(const Instance &instance, const SolveOptions &options,
                                   const Deadline &deadline, const Deadline::Timer &timer,
                                   const Control &control, Solution &solution) {
  // The reductions might drop a label that the previous showings have.
  std::vector<Problem> problems = options.previous ? makeProblems(instance, options.rules, control)
                                                   : makeReducedProblems(instance, options.rules, control);
  startFromDemands(problems, instance, options, control);
  if (options.previous) {
    const double share = options.keepsPrevious ? kMostForSearch : kShareForWarmStart;
    const double budget = share * options.timeLimit * kWorkPerSecond;
    std::vector<Plan> revised =
        revise(problems, instance, options.rules, *options.previous, budget, Random(options.seed), deadline);
    if (options.keepsPrevious)
      return showingsIn(problems, revised, instance);
    for (std::size_t i = 0; i < problems.size(); ++i)
      problems[i].warmStart = std::move(revised[i]);
  }
  std::vector<Plan> plans = solveComponents(problems, instance, options, deadline, timer, solution);
  fillPlans(problems, plans, control);
  return showingsIn(problems, plans, instance);
}

double worthOfAllVisits(const Instance &instance) {
  double worth = 0;
  for (const Instance::Visit &visit : instance.visits())
    worth += visit.weight * visit.span.seconds();
  return worth;
}

} // namespace

Solution solve(const Instance &instance, const SolveOptions &options, const Control &control) {
  return solveWithTimer(instance, options, control, Deadline::wallTimer());
}

Solution solveWithTimer(const Instance &instance, const SolveOptions &options, const Control &control,
                        const Deadline::Timer &timer) {
  if (options.solver == Solver::PLS && options.rules.maxActive > 0)
    throw UnsupportedLimit();
  if (!usesPlacesAndReturns(options.solver) && (options.previous || !instance.demands().empty()))
    throw UnsupportedEdits();
  // The progress is the share of the time that has been used, as no search knows how soon it will end.
  Control watched = control;
  watched.isCancelled = [&] {
    control.report(std::min(1.0, timer() / options.timeLimit));
    return control.isCancelled && control.isCancelled();
  };
  const Deadline deadline(watched, options.timeLimit, timer);

  Solution solution;
  solution.showings = usesPlacesAndReturns(options.solver)
                          ? solveWithPlacesAndReturns(instance, options, deadline, timer, control, solution)
                          : solveAsInPaper(instance, options, deadline, control);
  std::ranges::sort(solution.showings);
  solution.schedule = scheduleOf(instance, solution.showings);

  solution.timedOut = deadline.hasChangedResult();
  if (!violationsOf(instance, solution.showings, options.rules).empty())
    throw std::logic_error("a solver returned an invalid schedule");
  solution.totalWeight = totalWorth(instance, solution.showings, options.rules);
  if (solution.upperBound) {
    const double bound = checkedBound(*solution.upperBound, solution.totalWeight, worthOfAllVisits(instance));
    solution.upperBound = solution.optimal ? solution.totalWeight : bound;
  }
  solution.optimal = solution.optimal && instance.thinned() == 0;
  solution.seconds = timer();
  solution.milestones.push_back(
      {.seconds = solution.seconds, .totalWeight = solution.totalWeight, .upperBound = solution.upperBound});
  return solution;
}

} // namespace tl
