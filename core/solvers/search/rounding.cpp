#include "core/solvers/search/rounding.h"

#include "core/solvers/draft/settler.h"

namespace tl {

Plan roundedPlan(const Problem &problem, std::vector<FractionalShowing> fractional, FreeShare needed) {
  // Showings with no more than this share are left to the repair.
  constexpr float kNegligibleShare = 0.2F;
  Draft draft(problem);
  std::ranges::stable_sort(fractional, std::greater(), &FractionalShowing::share);
  for (const FractionalShowing &showing : fractional) {
    if (showing.share <= kNegligibleShare)
      break;
    Span longest;
    draft.forEachFreeSpan(showing.entry, [&](Span free) {
      const Span part = free.intersection(showing.span);
      if (part.length() > longest.length())
        longest = part;
    });
    const bool isMoreThanHalf = 2 * longest.length() > showing.span.length() &&
                                longest.length() >= problem.visits[problem.visitOf(showing.entry)].shortest;
    const bool isEnough = needed == FreeShare::All ? longest == showing.span : isMoreThanHalf;
    if (isEnough && draft.admits(showing.entry, longest))
      draft.assign(problem.visitOf(showing.entry), VisitPlan(showing.entry, longest));
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace tl
