#include "core/solvers/paper/greedy.h"

#include "core/solvers/paper/candidates.h"
#include "core/solvers/problem/settler.h"

#include <queue>

namespace tl {

Schedule solveGreedy(const Problem &problem, const Deadline &deadline) {
  const Choices choices(problem, deadline.control());
  Draft draft(problem);
  // Candidates only get lighter, so a stale entry is an upper bound and is renewed when it comes up.
  std::priority_queue<std::pair<double, int>> heaviest;
  for (int p = 0; p < problem.size(); ++p)
    heaviest.emplace(problem.worth(p, problem.entries[p].span), -p);
  while (!heaviest.empty() && !deadline.passed()) {
    const auto [expected, negated] = heaviest.top();
    heaviest.pop();
    const Span candidate = longestCandidate(draft, choices, -negated);
    if (const double worth = problem.worth(-negated, candidate); worth == expected)
      draft.assign(-negated, {-negated, candidate});
    else if (!candidate.empty())
      heaviest.emplace(worth, negated);
  }
  Settler(draft).repair();
  return draft.schedule();
}

} // namespace tl
