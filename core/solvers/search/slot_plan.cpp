#include "core/solvers/search/slot_plan.h"

#include "core/solvers/draft/settler.h"

namespace tl {
namespace {

/// Returns the longest part of `wanted` that is free at one place of a visit. A pin takes a whole free span.
EntryShowing longestFreePart(Draft &draft, VisitId visit, int placeRank, Span wanted) {
  const Problem &problem = draft.problem();
  EntryShowing longest;
  for (const EntryId entry : problem.entriesOf(visit)) {
    if (problem.entries[entry].placeRank != placeRank)
      continue;
    draft.forEachFreeSpan(entry, [&](Span free) {
      const Span part = problem.visits[visit].pinned ? free : free.intersection(wanted);
      if (part.length() > longest.span.length() && draft.admits(entry, part))
        longest = {.entry = entry, .span = part};
    });
  }
  return longest;
}

} // namespace

SlotPlan slotPlanOf(const Plan &plan, const NegotiationGrid &grid) {
  SlotPlan slotPlan(plan.size());
  for (const VisitId visit : grid.problem().visits.ids()) {
    for (const auto &[entry, span] : plan[visit]) {
      const NegotiationGrid::SlotShowing showing =
          grid.slotsInside(grid.problem().entries[entry].placeRank, span);
      if (showing.from < showing.to && showing.placeRank < grid.placeCount())
        slotPlan[visit].push_back(showing);
    }
    std::ranges::reverse(slotPlan[visit]);
  }
  return slotPlan;
}

Plan exactPlanOf(const SlotPlan &slotPlan, const NegotiationGrid &grid) {
  const Problem &problem = grid.problem();
  std::vector<VisitId> order;
  for (const VisitId visit : problem.visits.ids())
    order.push_back(visit);
  std::ranges::stable_sort(order, std::greater(), [&](VisitId visit) {
    return std::pair(problem.visits[visit].pinned, problem.visits[visit].weight);
  });
  Draft draft(problem);
  for (const VisitId visit : order) {
    const NegotiationGrid::SlotShowings &lastFirst = slotPlan[visit];
    VisitPlan showings;
    for (auto rough = lastFirst.rbegin(); rough != lastFirst.rend(); ++rough) {
      const Time earliest = showings.empty() ? -kNever : showings.hull().end + problem.pause();
      const EntryShowing exact = longestFreePart(draft, visit, rough->placeRank,
                                                 grid.spanOf(*rough).intersection({earliest, kNever}));
      if (exact.span.length() >= problem.visits[visit].shortest)
        showings.add(exact);
    }
    if (problem.visits[visit].pinned && showings.empty())
      showings = draft.bestResponse(visit).showings;
    draft.assign(visit, showings);
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace tl
