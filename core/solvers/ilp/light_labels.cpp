#include "core/solvers/ilp/light_labels.h"

#include "core/solvers/ilp/ilp_run.h"

namespace tl {

Plan resolveLightLabels(const Problem &problem, Plan plan, int nodeLimit, WorkerPool &workers,
                        const Deadline &deadline) {
  // Weights within this ratio of each other are all well within CBC's precision.
  constexpr double kPreciseRatio = 1e-4;
  double heaviest = std::ranges::max(problem.entries, {}, &Problem::Entry::weight).weight;
  for (;;) {
    const double lightBelow = heaviest * kPreciseRatio;
    EntryFlags isLight(problem.entries.size());
    heaviest = 0;
    for (const EntryId entry : problem.entries.ids()) {
      if (problem.entries[entry].weight < lightBelow) {
        isLight[entry] = 1;
        heaviest = std::max(heaviest, problem.entries[entry].weight);
      }
    }
    if (heaviest == 0 || deadline.passed())
      return plan;
    const Choices choices = Choices(problem, deadline.control()).fixedOutside(isLight, plan);
    IlpRun run(choices, plan, {}, deadline);
    run.solveAll(workers, nodeLimit, deadline);
    plan = run.plan();
  }
}

} // namespace tl
