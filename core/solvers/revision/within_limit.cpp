#include "core/solvers/revision/within_limit.h"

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

std::vector<EntryShowing> unpinnedShowingsOf(const Problem &problem, const Plan &plan) {
  std::vector<EntryShowing> showings;
  for (const VisitId visit : problem.visits.ids()) {
    if (!problem.visits[visit].pinned)
      showings.insert(showings.end(), plan[visit].begin(), plan[visit].end());
  }
  return showings;
}

} // namespace

SpanSet overfullTimesOf(const Problem &problem, const Plan &plan) {
  if (!problem.hasLimit())
    return {};
  LoadProfile load = problem.fixedLoad;
  for (const VisitId visit : problem.visits.ids()) {
    if (problem.visits[visit].pinned && plan[visit].empty())
      load.add(problem.visits[visit].span, 1);
    for (const EntryShowing &showing : plan[visit])
      load.add(showing.span, 1);
  }
  return load.reaching(problem.rules.maxActive + 1);
}

Plan withinLimit(const Problem &problem, const Plan &plan) {
  if (overfullTimesOf(problem, plan).empty())
    return plan;
  Plan kept(plan.size());
  for (const VisitId visit : problem.visits.ids()) {
    if (problem.visits[visit].pinned)
      kept[visit] = plan[visit];
  }
  std::vector<EntryShowing> showings = unpinnedShowingsOf(problem, plan);
  std::ranges::stable_sort(showings, std::greater(), [&](const EntryShowing &showing) {
    return std::pair(problem.visits[problem.visitOf(showing.entry)].weight, showing.span.length());
  });
  LoadProfile load = loadOfPins(problem);
  for (const EntryShowing &showing : showings) {
    if (load.firstReaching(problem.rules.maxActive, showing.span) != kNever)
      continue;
    load.add(showing.span, 1);
    kept[problem.visitOf(showing.entry)].add(showing);
  }
  return kept;
}

} // namespace tl
