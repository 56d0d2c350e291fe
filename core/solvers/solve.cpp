#include "core/solvers/solve.h"

#include "core/model/violations.h"
#include "core/os/system.h"
#include "core/run/parallel.h"
#include "core/solvers/paper/first_places.h"
#include "core/solvers/paper/greedy.h"
#include "core/solvers/paper/interval_graph.h"
#include "core/solvers/paper/phased_local_search.h"
#include "core/solvers/problem/settler.h"
#include "core/solvers/proof/checked_bound.h"
#include "core/solvers/proof/example.h"
#include "core/solvers/proof/gap_closer.h"
#include "core/solvers/search/chains.h"
#include "core/solvers/search/revision.h"

#include <filesystem>
#include <future>

namespace tl {
namespace {

constexpr double kRoughEffort = 0.15; ///< More starts the proof from a better plan, but later.
/// Exact starts rough only if there would be time for a full search on a machine that is so many times
/// slower.
constexpr double kSlowMachine = 4.5;

/// The share of the time limit that a first search may be sized for. The rest is for a slower machine.
constexpr double kMostForSearch = 0.75;
/// The same for a revision that only gives a search its start.
constexpr double kShareForStart = 0.2;

/// The work that the first search may take. Exact anneals as Annealing does, so that it is never worse.
/// Automatic leaves the bound its part, but a bound is of no use with a poor schedule, so a short time goes
/// to the search.
double workForSearch(const std::vector<Problem> &problems, const SolveOptions &options) {
  constexpr double kFirstSeconds = 2.4;
  const double limit = options.timeLimit;
  const double least = std::ranges::all_of(problems, &Problem::isPlain) ? 0.55 : 0.42;
  const double seconds = options.solver == Solver::Automatic
                             ? std::clamp(kFirstSeconds, least * limit, kMostForSearch * limit)
                             : kMostForSearch * limit;
  return seconds * kWorkPerSecond * (options.previous ? 1 - kShareForStart : 1);
}

Schedule runPaperSolver(const Problem &problem, const SolveOptions &options, Random random,
                        const Deadline &deadline) {
  if (options.solver == Solver::Greedy)
    return solveGreedy(problem, deadline);
  if (options.solver == Solver::PLS)
    return solvePhasedLocalSearch(problem, random, deadline);
  return solveIntervalGraph(problem, options.rules.maxActive, deadline);
}

/// For a proof that has started rough. If it fails, or is still going when `isTimeShort`, Annealing's search
/// runs beside it, so that Exact is no worse than Annealing. A proof that succeeds drops that search, so when
/// the search began matters only to a run that is cut off.
void closeWithSearchInReserve(GapCloser &closer, std::vector<ComponentSearch> &components,
                              const std::vector<Problem> &problems, const Random &random,
                              const std::function<bool()> &isTimeShort, const Deadline &deadline) {
  std::atomic<bool> isProven = false;
  std::promise<void> proofEnds;
  const std::future<void> endOfProof = proofEnds.get_future();
  const auto prove = [&] {
    // The search stops waiting when this promise goes, even if the proof throws.
    const std::promise<void> running = std::move(proofEnds);
    closer.run();
    isProven = std::ranges::all_of(components, &ComponentSearch::isClosed);
  };
  std::vector<Plan> plans;
  const auto searchLate = [&] {
    while (endOfProof.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready && !isTimeShort())
      deadline.control().throwIfCancelled();
    if (!isProven)
      plans = annealAll(problems, random, deadline.orWhen([&] { return isProven.load(); }));
  };
  Control twoThreads = deadline.control();
  twoThreads.threads = 2;
  parallelFor(2, twoThreads, [&](std::size_t task) { task == 0 ? prove() : searchLate(); });
  for (std::size_t i = 0; !isProven && i < components.size(); ++i)
    components[i].offer(plans[i]);
}

std::vector<Plan> closeGaps(const std::vector<Problem> &problems, const SolveOptions &options, double effort,
                            double pinWorth, const Deadline &deadline, const Deadline::Timer &timer,
                            Solution &solution) {
  const Random random(options.seed);
  const bool isExact = options.solver == Solver::Exact;
  const double budget = options.timeLimit * kWorkPerSecond;
  double work = 0;
  for (const Problem &problem : problems)
    work += searchWork(problem);
  // In AM1 and AM2 the bound is so tight that a proof comes sooner from a rough start.
  const bool startsRough = isExact && options.rules.model != Model::AM3 &&
                           std::ranges::all_of(problems, &Problem::isPlain) && budget > kSlowMachine * work;
  std::vector<Plan> plans = annealAll(problems, random, deadline, startsRough ? kRoughEffort : effort);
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
    solution.milestones.push_back({timer(), value / 1000, bound / 1000});
  };
  record();
  WorkerPool workers(options.workerPath);
  const double targetGap = isExact ? 0 : options.targetGap;
  GapCloser closer(components, workers, random.branch(~problems.size()),
                   {.gap = targetGap, .fixedWorth = pinWorth, .budget = budget}, deadline, record);
  if (startsRough) {
    const auto isTimeShort = [&] {
      return (options.timeLimit - timer()) * kWorkPerSecond < kSlowMachine * work;
    };
    closeWithSearchInReserve(closer, components, problems, random, isTimeShort, deadline);
  } else {
    solution.isSpent = closer.run();
  }
  record();

  std::error_code ignored;
  solution.workerFailed =
      workers.hasFailed() || !std::filesystem::is_regular_file(os::pathOf(options.workerPath), ignored);
  solution.workerIsOtherVersion = workers.metOtherVersion();
  solution.upperBound = solution.milestones.back().upperBound;
  solution.optimal = std::ranges::all_of(components, &ComponentSearch::isClosed);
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
                const Deadline::Timer &timer, const Control &control, Solution &solution) {
  std::vector<Problem> problems = options.previous ? makeProblems(instance, options.rules, control)
                                                   : makeReducedProblems(instance, options.rules, control);
  if (std::ranges::any_of(problems, [](const Problem &problem) { return !problem.demands.empty(); }))
    giveExamples(problems, instance, options, control);
  std::vector<Plan> plans;
  if (options.previous) {
    const double share = options.keepsPrevious ? kMostForSearch : kShareForStart;
    plans = revise(problems, instance, options.rules, *options.previous,
                   share * options.timeLimit * kWorkPerSecond, Random(options.seed), deadline);
  }
  if (options.previous && options.keepsPrevious)
    return showingsIn(problems, plans, instance);
  for (std::size_t i = 0; i < plans.size(); ++i)
    problems[i].known = std::move(plans[i]);
  const double pinWorth = 1000 * totalWorth(instance, showingsIn({}, {}, instance), options.rules);
  const double effort = effortWithin(problems, workForSearch(problems, options));
  solution.wasShortened = effort < 1;
  plans = options.solver == Solver::Annealing
              ? annealAll(problems, Random(options.seed), deadline, effort)
              : closeGaps(problems, options, effort, pinWorth, deadline, timer, solution);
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
  // Progress is the time used, as no search knows how soon it will end.
  Control watched = control;
  watched.isCancelled = [&] {
    control.report(std::min(1.0, timer() / options.timeLimit));
    return control.isCancelled && control.isCancelled();
  };
  const Deadline deadline(watched, options.timeLimit, timer);

  Solution solution;
  solution.showings = usesPlacesAndReturns(options.solver)
                          ? search(instance, options, deadline, timer, control, solution)
                          : solveAsInPaper(instance, options, deadline, control);
  std::ranges::sort(solution.showings);
  solution.schedule = scheduleOf(instance, solution.showings);

  solution.timedOut = deadline.hasCutOff();
  if (!violationsOf(instance, solution.showings, options.rules).empty())
    throw std::logic_error("a solver returned an invalid schedule");
  solution.totalWeight = totalWorth(instance, solution.showings, options.rules);
  if (solution.upperBound) {
    const double bound = checkedBound(*solution.upperBound, solution.totalWeight, worthOfAllVisits(instance));
    solution.upperBound = solution.optimal ? solution.totalWeight : bound;
  }
  solution.optimal = solution.optimal && instance.thinned() == 0;
  solution.seconds = timer();
  solution.milestones.push_back({solution.seconds, solution.totalWeight, solution.upperBound});
  return solution;
}

} // namespace tl
