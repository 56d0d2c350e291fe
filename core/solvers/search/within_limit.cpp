#include "core/solvers/search/within_limit.h"

namespace tl {
namespace {

/// A pin counts for its whole visit, since it will be shown whether the plan has it or not.
LoadProfile loadOfPins(const Problem &problem) {
  LoadProfile load = problem.fixedLoad;
  for (const Problem::Visit &visit : problem.visits) {
    if (visit.pinned)
      load.add(visit.span, 1);
  }
  return load;
}

Showings unpinnedShowingsOf(const Problem &problem, const Plan &plan) {
  Showings showings;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (!problem.visits[visit].pinned)
      showings.insert(showings.end(), plan[visit].begin(), plan[visit].end());
  }
  return showings;
}

} // namespace

SpanSet overfullTimesOf(const Problem &problem, const Plan &plan) {
  if (problem.rules.maxActive == 0)
    return {};
  LoadProfile load = problem.fixedLoad;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (problem.visits[visit].pinned && plan[visit].empty())
      load.add(problem.visits[visit].span, 1);
    for (const Showing &showing : plan[visit])
      load.add(showing.span, 1);
  }
  return load.reaching(problem.rules.maxActive + 1);
}

Plan withinLimit(const Problem &problem, const Plan &plan) {
  if (overfullTimesOf(problem, plan).empty())
    return plan;
  Plan kept(plan.size());
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (problem.visits[visit].pinned)
      kept[visit] = plan[visit];
  }
  Showings showings = unpinnedShowingsOf(problem, plan);
  std::ranges::stable_sort(showings, std::greater(), [&](const Showing &showing) {
    return std::pair(problem.visits[problem.entries[showing.presence].visit].weight, showing.span.length());
  });
  LoadProfile load = loadOfPins(problem);
  for (const Showing &showing : showings) {
    if (load.firstReaching(problem.rules.maxActive, showing.span) != kNever)
      continue;
    load.add(showing.span, 1);
    kept[problem.entries[showing.presence].visit].add(showing);
  }
  return kept;
}

} // namespace tl
