#include "core/solvers/solve_as_in_paper.h"

#include "core/run/parallel.h"
#include "core/solvers/paper/first_places.h"
#include "core/solvers/paper/greedy.h"
#include "core/solvers/paper/interval_graph.h"
#include "core/solvers/paper/phased_local_search.h"
#include "core/solvers/problem/components.h"

namespace tl {
namespace {

/// The paper knows no returns and no cost of changes, and its Greedy solves AM1 wherever there is a k.
Rules rulesAsInPaper(const SolveOptions &options) {
  const Rules &asked = options.rules;
  const bool needsAm1 = options.solver == Solver::Greedy && asked.maxActive > 0;
  return {.model = needsAm1 ? Model::AM1 : asked.model,
          .maxActive = asked.maxActive,
          .minDuration = asked.minDuration,
          .minHidden = asked.pause(),
          .readingSpeed = asked.readingSpeed};
}

Plan runHeuristic(const Problem &problem, const SolveOptions &options, Random random,
                  const Deadline &deadline) {
  if (options.solver == Solver::Greedy)
    return solveGreedy(problem, deadline);
  if (options.solver == Solver::PLS)
    return solvePhasedLocalSearch(problem, random, deadline);
  return solveIntervalGraph(problem, options.rules.maxActive, deadline);
}

/// The instance must have no places and no idle times.
Showings solveWithoutPlaces(const Instance &instance, const SolveOptions &options, const Deadline &deadline,
                            const Control &control) {
  const Rules rules = rulesAsInPaper(options);
  // In the paper, IntGraph's rounds run over the whole instance, and its result depends on that.
  const std::vector<Problem> problems = options.solver == Solver::IntGraph
                                            ? makeUnsplitProblem(instance, rules, control)
                                            : makeProblems(instance, rules, control);
  std::vector<Plan> plans(problems.size());
  parallelFor(problems.size(), control, [&](std::size_t i) {
    plans[i] = runHeuristic(problems[i], options, Random(options.seed).branch(i), deadline);
  });
  return showingsIn(problems, plans, instance);
}

} // namespace

Showings solveAsInPaper(const Instance &instance, const SolveOptions &options, const Deadline &deadline,
                        const Control &control) {
  const auto isNeverIdle = [](const Presence &presence) { return presence.idle.empty(); };
  if (!instance.hasPlaces() && std::ranges::all_of(instance.presences(), isNeverIdle))
    return solveWithoutPlaces(instance, options, deadline, control);
  const FirstPlaces reduced(instance);
  Showings showings = solveWithoutPlaces(reduced.instance, options, deadline, control);
  for (Showing &showing : showings)
    showing.presence = reduced.origins[showing.presence];
  return showings;
}

} // namespace tl
