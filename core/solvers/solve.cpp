#include "core/solvers/solve.h"

#include "core/model/validator.h"
#include "core/run/parallel.h"
#include "core/solvers/annealer.h"
#include "core/solvers/negotiation/negotiation.h"
#include "core/solvers/open_visits.h"
#include "core/solvers/paper/first_places.h"
#include "core/solvers/paper/greedy.h"
#include "core/solvers/paper/interval_graph.h"
#include "core/solvers/paper/phased_local_search.h"
#include "core/solvers/priced_start.h"
#include "core/solvers/proof/gap_closer.h"
#include "core/solvers/recombine.h"
#include "core/solvers/regions.h"
#include "core/solvers/whole_visits.h"

#include <filesystem>
#include <numeric>

namespace tl {
namespace {

/// Annealing runs per component. It is fixed, so that the number of cores cannot change the result.
constexpr std::size_t kChains = 2;

constexpr double kRoughEffort = 0.15;

/// What annealing would take on one slow core. It is not measured, so that it is the same on every machine.
double slowAnnealingSeconds(const std::vector<Problem> &problems) {
  constexpr double kWorkPerSecond = 5e7;
  double work = 0;
  for (const Problem &problem : problems)
    work += kChains * annealingWork(problem);
  return work / kWorkPerSecond;
}

/// In AM1 the briefest overlap costs a whole label, which tolls are too slow to learn.
bool isForNegotiation(const Problem &problem) {
  constexpr int kLeastVisits = 15;
  return !problem.isPlain && problem.rules.maxActive == 0 && problem.rules.model != Model::AM1 &&
         problem.visitCount() >= kLeastVisits;
}

/// Such a problem has only one chain.
bool takesAllCores(const Problem &problem) {
  return hasRegions(problem) || (isIndependentSet(problem) && problem.visitCount() >= Regions::kLeastVisits);
}

/// One search, of the best kind for its problem.
Plan runChain(const Problem &problem, bool isLast, AnnealingRun run, const Random &random,
              const Deadline &deadline) {
  constexpr double kTimeForNegotiating = 0.8;
  constexpr double kPolishingWorkPerVisit = 200'000;
  if (isIndependentSet(problem))
    return searchWholeVisits(problem, random, deadline);
  Plan start;
  if (isLast && isForNegotiation(problem)) {
    start = negotiate(problem, kUsualRounds, run.hurryFrom, random.branch(0),
                      deadline.at(std::lerp(run.hurryFrom, deadline.limit(), kTimeForNegotiating)));
    run = {kPolishingWorkPerVisit * problem.visitCount(), &start, run.hurryFrom, AnnealingRun::Heat::Mild};
  } else if (isLast && problem.isPlain && problem.rules.maxActive > 0) {
    // Under k, one swap can call for a chain of others along the whole route, which local moves seldom find.
    start = pricedStart(problem, run.work * 0.4, random, deadline);
    run = {run.work * 0.6, &start, run.hurryFrom, AnnealingRun::Heat::Warm};
  }
  return (hasRegions(problem) ? annealInRegions : anneal)(problem, run, random, deadline);
}

/// `effort` is a share of the usual work.
std::vector<Plan> annealAll(const std::vector<Problem> &problems, const Random &random,
                            const Deadline &deadline, double effort = 1) {
  // The tasks are the chains of all problems.
  std::vector<std::size_t> tasks(kChains * problems.size());
  std::iota(tasks.begin(), tasks.end(), 0);
  const auto shared = std::stable_partition(
      tasks.begin(), tasks.end(), [&](std::size_t task) { return !takesAllCores(problems[task / kChains]); });
  const auto workOf = [&](std::size_t task) { return effort * annealingWork(problems[task / kChains]); };
  std::vector<double> workFrom(tasks.size() + 1);
  for (std::size_t rank = tasks.size(); rank-- > 0;)
    workFrom[rank] = workFrom[rank + 1] + workOf(tasks[rank]);
  // If time is short, each run gets its share of what is left. No run hurries in the first fifth of the time.
  const auto turnOf = [&](std::size_t rank, double chainsAtOnce) {
    const double hurryFrom = std::max(deadline.elapsed(), deadline.limit() / 5);
    const double share = std::min(1.0, chainsAtOnce * workOf(tasks[rank]) / workFrom[rank]);
    return std::pair(hurryFrom, deadline.at(std::min(deadline.limit(),
                                                     hurryFrom + (deadline.limit() - hurryFrom) * share)));
  };
  std::vector<Plan> chains(tasks.size());
  parallelFor(shared - tasks.begin(), deadline.control(), [&](std::size_t rank) {
    const std::size_t task = tasks[rank];
    const auto [hurryFrom, own] = turnOf(rank, threadCount(deadline.control()));
    chains[task] = runChain(problems[task / kChains], task % kChains + 1 == kChains,
                            {workOf(task), nullptr, hurryFrom}, random.branch(task), own);
  });
  for (std::size_t rank = shared - tasks.begin(); rank < tasks.size(); rank += kChains) {
    const std::size_t task = tasks[rank];
    const auto [hurryFrom, own] = turnOf(rank, kChains);
    std::fill_n(chains.begin() + std::ptrdiff_t(task), kChains,
                runChain(problems[task / kChains], true, {kChains * workOf(task), nullptr, hurryFrom},
                         random.branch(task), own));
  }
  std::vector<Plan> plans(problems.size());
  parallelFor(problems.size(), deadline.control(), [&](std::size_t i) {
    plans[i] = chains[kChains * i];
    for (std::size_t chain = 1; chain < kChains; ++chain)
      plans[i] = recombine(problems[i], plans[i], chains[kChains * i + chain]);
  });
  return plans;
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
  // In AM1 and AM2 the bound is so tight that a proof comes sooner from a rough start.
  const bool startsRough = isExact && options.rules.model != Model::AM3 &&
                           std::ranges::all_of(problems, &Problem::isPlain) &&
                           deadline.limit() > 1.5 * slowAnnealingSeconds(problems);
  // Exact anneals as Annealing does, so that it is never worse. Automatic leaves the bound its part of the
  // time.
  const Stopwatch annealing;
  std::vector<Plan> plans = annealAll(problems, random, deadline.at(deadline.limit() * (isExact ? 1 : 0.55)),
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
    GapCloser(components, workers, random.branch(~problems.size()), end)
        .run(isExact ? 0 : options.targetGap, pinWorth, record);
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
      workers.hasFailed() || !std::filesystem::is_regular_file(options.workerPath, ignored);
  solution.upperBound = solution.milestones.back().upperBound;
  solution.optimal = allClosed();
  for (std::size_t i = 0; i < problems.size(); ++i)
    plans[i] = components[i].best();
  return plans;
}

/// Without the pins that have no choice.
Showings showingsIn(const std::vector<Problem> &problems, const std::vector<Plan> &plans) {
  Showings showings;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    for (const Course &course : plans[i]) {
      for (const auto &[entry, span] : course)
        showings.push_back({problems[i].entries[entry].origin, span});
    }
  }
  return showings;
}

Showings fixedPinsOf(const Instance &instance) {
  Showings pins;
  for (int p = 0; p < instance.size(); ++p) {
    if (isFixed(instance, instance.visitOf(p)))
      pins.push_back({p, instance.presences()[p].span});
  }
  return pins;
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
  Showings showings = fixedPinsOf(instance);
  std::ranges::copy(showingsIn(problems, plans), std::back_inserter(showings));
  for (Showing &showing : showings)
    showing.presence = reduced ? reduced->origins[showing.presence] : showing.presence;
  return showings;
}

} // namespace

Solution solve(const Instance &instance, const SolveOptions &options, const Control &control) {
  if (options.solver == Solver::PLS && options.rules.maxActive > 0)
    throw UnsupportedLimit();
  // Progress is the time used, as no search knows how soon it will end.
  const Stopwatch watch;
  Control watched = control;
  watched.isCancelled = [&] {
    control.report(std::min(1.0, watch.seconds() / options.timeLimit));
    return control.isCancelled && control.isCancelled();
  };
  const Deadline deadline(watched, options.timeLimit);

  Solution solution;
  if (usesPlacesAndReturns(options.solver)) {
    const std::vector<Problem> problems = makeReducedProblems(instance, options.rules, control);
    solution.showings = fixedPinsOf(instance);
    const double pinWorth = 1000 * totalWorth(instance, solution.showings, options.rules);
    const std::vector<Plan> plans = options.solver == Solver::Annealing
                                        ? annealAll(problems, Random(options.seed), deadline)
                                        : closeGaps(problems, options, pinWorth, deadline, solution);
    std::ranges::copy(showingsIn(problems, plans), std::back_inserter(solution.showings));
  } else {
    solution.showings = solveAsInPaper(instance, options, deadline, control);
  }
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
