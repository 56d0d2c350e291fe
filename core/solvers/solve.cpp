#include "core/solvers/solve.h"

#include "core/model/validator.h"
#include "core/run/parallel.h"
#include "core/solvers/annealer.h"
#include "core/solvers/paper/greedy.h"
#include "core/solvers/paper/interval_graph.h"
#include "core/solvers/paper/phased_local_search.h"
#include "core/solvers/priced_start.h"
#include "core/solvers/proof/gap_closer.h"
#include "core/solvers/recombine.h"

#include <filesystem>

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

/// `effort` is a share of the usual work.
std::vector<Schedule> annealAll(const std::vector<Problem> &problems, const Random &random,
                                const Deadline &deadline, double effort = 1) {
  std::vector<double> workFrom(kChains * problems.size() + 1);
  for (std::size_t task = workFrom.size() - 1; task-- > 0;)
    workFrom[task] = workFrom[task + 1] + effort * annealingWork(problems[task / kChains]);
  std::vector<Schedule> chains(kChains * problems.size());
  const int threads = threadCount(deadline.control());
  parallelFor(chains.size(), deadline.control(), [&](std::size_t task) {
    // If time is short, each run gets its share of what is left. No run hurries in the first fifth of the
    // time.
    const double work = effort * annealingWork(problems[task / kChains]);
    const double hurryFrom = std::max(deadline.elapsed(), deadline.limit() / 5);
    const double share = std::min(1.0, threads * work / workFrom[task]);
    const Deadline own =
        deadline.at(std::min(deadline.limit(), hurryFrom + (deadline.limit() - hurryFrom) * share));
    const Problem &problem = problems[task / kChains];
    // Under k, one swap can call for a chain of others along the whole route, which local moves seldom find.
    const bool priced = problem.rules.maxActive > 0 && task % kChains == 1;
    const Schedule start = priced ? pricedStart(problem, work * 0.4, random.branch(task), own) : Schedule();
    chains[task] = anneal(problem, {priced ? work * 0.6 : work, priced ? &start : nullptr, hurryFrom},
                          random.branch(task), own);
  });
  std::vector<Schedule> schedules(problems.size());
  parallelFor(problems.size(), deadline.control(), [&](std::size_t i) {
    schedules[i] = chains[kChains * i];
    for (std::size_t chain = 1; chain < kChains; ++chain)
      schedules[i] = recombine(problems[i], schedules[i], chains[kChains * i + chain]);
  });
  return schedules;
}

Schedule runPaperSolver(const Problem &problem, const SolveOptions &options, Random random,
                        const Deadline &deadline) {
  if (options.solver == Solver::Greedy)
    return solveGreedy(problem, deadline);
  if (options.solver == Solver::PLS)
    return solvePhasedLocalSearch(problem, random, deadline);
  return solveIntervalGraph(problem, options.rules.maxActive, deadline);
}

std::vector<Schedule> closeGaps(const std::vector<Problem> &problems, const SolveOptions &options,
                                double pinWorth, const Deadline &deadline, Solution &solution) {
  const Random random(options.seed);
  const bool isExact = options.solver == Solver::Exact;
  // In AM1 and AM2 the bound is so tight that a proof comes sooner from a rough start.
  const bool startsRough =
      isExact && options.rules.model != Model::AM3 && deadline.limit() > 1.5 * slowAnnealingSeconds(problems);
  // Exact anneals as Annealing does, so that it is never worse. Automatic leaves the bound its part of the
  // time.
  const Stopwatch annealing;
  std::vector<Schedule> schedules = annealAll(
      problems, random, deadline.at(deadline.limit() * (isExact ? 1 : 0.55)), startsRough ? kRoughEffort : 1);
  const double reserve = startsRough ? 2 * annealing.seconds() / kRoughEffort : 0;
  std::vector<ComponentSearch> components;
  components.reserve(problems.size());
  for (std::size_t i = 0; i < problems.size(); ++i)
    components.emplace_back(problems[i], std::move(schedules[i]), random.branch(~i));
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
    schedules =
        annealAll(problems, random, Deadline(deadline.control(), deadline.limit() - deadline.elapsed()));
    for (std::size_t i = 0; i < problems.size(); ++i)
      components[i].offer(schedules[i]);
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
    schedules[i] = components[i].best();
  return schedules;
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

  Rules rules = options.rules;
  if (options.solver == Solver::Greedy && rules.maxActive > 0)
    rules.model = Model::AM1;
  // IntGraph's rounds run over the whole instance in the paper, and its result depends on that.
  const std::vector<Problem> problems =
      makeProblems(instance, rules, control, options.solver != Solver::IntGraph);

  Solution solution;
  for (const Presence &presence : instance.presences())
    solution.schedule.push_back(presence.pinned ? presence.span : Span{});
  std::vector<Schedule> schedules(problems.size());
  if (options.solver == Solver::Automatic || options.solver == Solver::Exact) {
    schedules =
        closeGaps(problems, options, 1000 * totalWeight(instance, solution.schedule), deadline, solution);
  } else if (options.solver == Solver::Annealing) {
    schedules = annealAll(problems, Random(options.seed), deadline);
  } else {
    parallelFor(problems.size(), control, [&](std::size_t i) {
      schedules[i] = runPaperSolver(problems[i], options, Random(options.seed).branch(i), deadline);
    });
  }
  for (std::size_t i = 0; i < problems.size(); ++i) {
    for (int p = 0; p < problems[i].size(); ++p)
      solution.schedule[problems[i].entries[p].origin] = schedules[i][p];
  }

  solution.timedOut = !solution.optimal && deadline.elapsed() >= 0.98 * deadline.limit();
  if (!validate(instance, solution.schedule, options.rules).empty())
    throw std::logic_error("a solver returned an invalid schedule");
  solution.totalWeight = totalWeight(instance, solution.schedule);
  if (solution.upperBound)
    solution.upperBound =
        solution.optimal ? solution.totalWeight : std::max(*solution.upperBound, solution.totalWeight);
  solution.seconds = deadline.elapsed();
  solution.milestones.push_back({solution.seconds, solution.totalWeight, solution.upperBound});
  return solution;
}

} // namespace tl
