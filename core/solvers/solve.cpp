#include "core/solvers/solve.h"

#include "core/model/validator.h"
#include "core/os/system.h"
#include "core/run/parallel.h"
#include "core/solvers/paper/first_places.h"
#include "core/solvers/paper/greedy.h"
#include "core/solvers/paper/interval_graph.h"
#include "core/solvers/paper/phased_local_search.h"
#include "core/solvers/problem/settler.h"
#include "core/solvers/proof/example.h"
#include "core/solvers/proof/gap_closer.h"
#include "core/solvers/search/chains.h"
#include "core/solvers/search/revision.h"

#include <filesystem>

namespace tl {
namespace {

constexpr double kRoughEffort = 0.15; ///< More starts the proof from a better plan, but later.
/// Exact starts rough only if there would be time for a full search on a machine that is so many times
/// slower.
constexpr double kSlowMachine = 4.5;

/// A bound is of no use with a poor schedule, so a short time goes to the search.
double secondsForSearch(const std::vector<Problem> &problems, double limit) {
  constexpr double kFirstSeconds = 2.4;
  const double least = std::ranges::all_of(problems, &Problem::isPlain) ? 0.55 : 0.42;
  return std::clamp(kFirstSeconds, least * limit, 0.94 * limit);
}

Schedule runPaperSolver(const Problem &problem, const SolveOptions &options, Random random,
                        const Deadline &deadline) {
  if (options.solver == Solver::Greedy)
    return solveGreedy(problem, deadline);
  if (options.solver == Solver::PLS)
    return solvePhasedLocalSearch(problem, random, deadline);
  return solveIntervalGraph(problem, options.rules.maxActive, deadline);
}

std::vector<Plan> closeGaps(const std::vector<Problem> &problems, const SolveOptions &options,
                            double pinWorth, const Deadline &deadline, Solution &solution) {
  const Random random(options.seed);
  const bool isExact = options.solver == Solver::Exact;
  double work = 0;
  for (const Problem &problem : problems)
    work += searchWork(problem);
  // In AM1 and AM2 the bound is so tight that a proof comes sooner from a rough start.
  const bool startsRough = isExact && options.rules.model != Model::AM3 &&
                           std::ranges::all_of(problems, &Problem::isPlain) &&
                           deadline.limit() > kSlowMachine * work / kWorkPerSecond;
  // Exact anneals as Annealing does, so that it is never worse. Automatic leaves the bound its part of the
  // time.
  const Stopwatch annealing;
  std::vector<Plan> plans =
      annealAll(problems, random,
                deadline.at(isExact ? deadline.limit() : secondsForSearch(problems, deadline.limit())),
                startsRough ? kRoughEffort : 1);
  const double reserve = startsRough ? 2 * annealing.seconds() / kRoughEffort : 0;
  std::vector<ComponentSearch> components;
  components.reserve(problems.size());
  for (std::size_t i = 0; i < problems.size(); ++i)
    components.emplace_back(problems[i], std::move(plans[i]), random.branch(~i));
  const auto record = [&] {
    double value = pinWorth;
    double bound = pinWorth;
    for (const ComponentSearch &component : components) {
      value += component.value();
      bound += component.bound();
    }
    solution.milestones.push_back({deadline.elapsed(), value / 1000, bound / 1000});
  };
  record();
  WorkerPool workers(options.workerPath);
  const auto closeUntil = [&](const Deadline &end) {
    solution.isSpent = GapCloser(components, workers, random.branch(~problems.size()), end)
                           .run(isExact ? 0 : options.targetGap, pinWorth,
                                Patience(isExact ? 0 : options.targetGap, options.timeLimit), record);
  };
  const auto allClosed = [&] {
    return std::all_of(components.begin(), components.end(), [](auto &c) { return c.isClosed(); });
  };
  closeUntil(deadline.at(deadline.limit() - reserve));
  if (startsRough && !allClosed()) {
    plans = annealAll(problems, random, Deadline(deadline.control(), deadline.limit() - deadline.elapsed()));
    for (std::size_t i = 0; i < problems.size(); ++i)
      components[i].offer(plans[i]);
    if (!workers.hasFailed())
      closeUntil(deadline);
  }
  record();

  std::error_code ignored;
  solution.workerFailed =
      workers.hasFailed() || !std::filesystem::is_regular_file(os::pathOf(options.workerPath), ignored);
  solution.workerIsOtherVersion = workers.metOtherVersion();
  solution.upperBound = solution.milestones.back().upperBound;
  solution.optimal = allClosed();
  for (std::size_t i = 0; i < problems.size(); ++i)
    plans[i] = components[i].best();
  return plans;
}

void giveExamples(std::vector<Problem> &problems, const Instance &instance, const SolveOptions &options,
                  const Control &control) {
  WorkerPool workers(options.workerPath);
  const std::optional<Showings> example = exampleFor(instance, options.rules, workers, control);
  if (!example)
    throw UnmetDemands();
  const Grouped<int> byVisit = showingsByVisit(instance, *example);
  for (Problem &problem : problems) {
    if (!problem.demands.empty())
      problem.known = planOf(problem, instance, *example, byVisit);
  }
}

Showings search(const Instance &instance, const SolveOptions &options, const Deadline &deadline,
                const Control &control, Solution &solution) {
  std::vector<Problem> problems = options.previous ? makeProblems(instance, options.rules, control)
                                                   : makeReducedProblems(instance, options.rules, control);
  if (std::ranges::any_of(problems, [](const Problem &problem) { return !problem.demands.empty(); }))
    giveExamples(problems, instance, options, control);
  std::vector<Plan> plans;
  if (options.previous)
    plans = revise(problems, instance, options.rules, *options.previous, Random(options.seed),
                   deadline.at(deadline.limit() * (options.keepsPrevious ? 1 : 0.2)));
  if (options.previous && options.keepsPrevious)
    return showingsIn(problems, plans, instance);
  for (std::size_t i = 0; i < plans.size(); ++i)
    problems[i].known = std::move(plans[i]);
  const double pinWorth = 1000 * totalWorth(instance, showingsIn({}, {}, instance), options.rules);
  plans = options.solver == Solver::Annealing ? annealAll(problems, Random(options.seed), deadline)
                                              : closeGaps(problems, options, pinWorth, deadline, solution);
  // A later revision takes free room for a sign that something has changed, so none may be left.
  parallelFor(problems.size(), control, [&](std::size_t i) {
    Draft draft(problems[i]);
    draft.reset(plans[i]);
    Settler(draft).fill();
    plans[i] = draft.plan();
  });
  return showingsIn(problems, plans, instance);
}

Showings solveAsInPaper(const Instance &whole, const SolveOptions &options, const Deadline &deadline,
                        const Control &control) {
  const bool isAsInPaper =
      !whole.hasPlaces() && std::ranges::all_of(whole.presences(), [](auto &p) { return p.idle.empty(); });
  const std::optional<FirstPlaces> reduced = isAsInPaper ? std::nullopt : std::optional(FirstPlaces(whole));
  const Instance &instance = reduced ? reduced->instance : whole;
  const Rules rules{options.solver == Solver::Greedy && options.rules.maxActive > 0 ? Model::AM1
                                                                                    : options.rules.model,
                    options.rules.maxActive, options.rules.minDuration, options.rules.pause()};
  // IntGraph's rounds run over the whole instance in the paper, and its result depends on that.
  const std::vector<Problem> problems =
      makeProblems(instance, rules, control, options.solver != Solver::IntGraph);
  std::vector<Plan> plans(problems.size());
  parallelFor(problems.size(), control, [&](std::size_t i) {
    plans[i] = runPaperSolver(problems[i], options, Random(options.seed).branch(i), deadline);
  });
  Showings showings = showingsIn(problems, plans, instance);
  for (Showing &showing : showings)
    showing.presence = reduced ? reduced->origins[showing.presence] : showing.presence;
  return showings;
}

} // namespace

Solution solve(const Instance &instance, const SolveOptions &options, const Control &control) {
  if (options.solver == Solver::PLS && options.rules.maxActive > 0)
    throw UnsupportedLimit();
  if (!usesPlacesAndReturns(options.solver) && (options.previous || !instance.demands().empty()))
    throw UnsupportedEdits();
  // Progress is the time used, as no search knows how soon it will end.
  const Stopwatch watch;
  Control watched = control;
  watched.isCancelled = [&] {
    control.report(std::min(1.0, watch.seconds() / options.timeLimit));
    return control.isCancelled && control.isCancelled();
  };
  const Deadline deadline(watched, options.timeLimit);

  Solution solution;
  solution.showings = usesPlacesAndReturns(options.solver)
                          ? search(instance, options, deadline, control, solution)
                          : solveAsInPaper(instance, options, deadline, control);
  std::ranges::sort(solution.showings);
  solution.schedule = scheduleOf(instance, solution.showings);

  solution.timedOut = !solution.optimal && deadline.elapsed() >= 0.98 * deadline.limit();
  if (!violationsOf(instance, solution.showings, options.rules).empty())
    throw std::logic_error("a solver returned an invalid schedule");
  solution.totalWeight = totalWorth(instance, solution.showings, options.rules);
  if (solution.upperBound)
    solution.upperBound =
        solution.optimal ? solution.totalWeight : std::max(*solution.upperBound, solution.totalWeight);
  solution.optimal = solution.optimal && instance.thinned() == 0;
  solution.seconds = deadline.elapsed();
  solution.milestones.push_back({solution.seconds, solution.totalWeight, solution.upperBound});
  return solution;
}

} // namespace tl
