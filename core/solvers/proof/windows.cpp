#include "core/solvers/proof/windows.h"

#include "core/solvers/proof/ilp_run.h"

#include <queue>

namespace tl {
namespace {

constexpr int kWindowVariables = 3000; ///< More gain more in a window, but CBC takes far longer.
const int kWindowNodes = 10;
/// Weights within this ratio are all well within CBC's precision.
constexpr double kTierRatio = 1e-4;

} // namespace

Windows::Windows(const Relaxation &relaxation, const Schedule &schedule) : mChoices(relaxation.choices()) {
  for (int p = 0; p < int(schedule.size()); ++p)
    mDoubt.push_back(relaxation.disagreement(p, schedule[p]));
}

std::vector<char> Windows::choose(Random &random) const {
  const Problem &problem = mChoices.problem();
  int centre = random.below(problem.size());
  for (int draw = 0; draw < 20; ++draw) {
    const int other = random.below(problem.size());
    centre = mDoubt[other] > mDoubt[centre] ? other : centre;
  }
  // A presence is the closer, the longer it overlaps the window's labels and the more it is in doubt.
  std::vector<double> contact(problem.entries.size());
  std::vector<char> free(problem.entries.size());
  std::priority_queue<std::pair<double, int>> closest;
  closest.emplace(0, centre);
  if (problem.rules.maxActive > 0) {
    for (int p = 0; p < problem.size(); ++p) {
      if (mChoices.hull(p).overlaps(mChoices.hull(centre)))
        closest.emplace(mDoubt[p] * random.unit(), p);
    }
  }
  for (int variables = 0; !closest.empty() && variables < kWindowVariables;) {
    const int p = closest.top().second;
    closest.pop();
    if (free[p])
      continue;
    free[p] = 1;
    variables += mChoices.ends(p).last + 1 - mChoices.starts(p).first;
    for (const Problem::Link &link : problem.links[p]) {
      const Span hull = mChoices.hull(link.other);
      if (free[link.other] || !hull.overlaps(link.span))
        continue;
      contact[link.other] += double(link.span.length()) / double(hull.length());
      closest.emplace(contact[link.other] * mDoubt[link.other] * (0.5 + random.unit()), link.other);
    }
  }
  return free;
}

Schedule Windows::improve(Schedule schedule, int count, Random &random, WorkerPool &workers,
                          const Deadline &deadline) const {
  for (int window = 0; window < count && !workers.hasFailed() && !deadline.passed(); ++window) {
    const Choices choices = mChoices.fixedOutside(choose(random), schedule);
    IlpRun run(choices, schedule, {}, deadline);
    run.solveAll(workers, kWindowNodes, deadline);
    schedule = run.schedule();
  }
  return schedule;
}

Schedule polishLightLabels(const Problem &problem, Schedule schedule, int nodeLimit, WorkerPool &workers,
                           const Deadline &deadline) {
  std::vector<char> free(problem.entries.size(), 1);
  for (;;) {
    double heaviest = 0;
    for (int p = 0; p < problem.size(); ++p)
      heaviest = std::max(heaviest, free[p] ? problem.entries[p].weight : 0);
    for (int p = 0; p < problem.size(); ++p)
      free[p] = char(problem.entries[p].weight < heaviest * kTierRatio);
    if (std::find(free.begin(), free.end(), 1) == free.end() || deadline.passed())
      break;
    const Choices choices = Choices(problem, deadline.control()).fixedOutside(free, schedule);
    IlpRun run(choices, schedule, {}, deadline);
    run.solveAll(workers, nodeLimit, deadline);
    schedule = run.schedule();
  }
  return schedule;
}

} // namespace tl
