#include "core/solvers/priced_start.h"

#include "core/solvers/proof/relaxation.h"
#include "core/solvers/settler.h"

namespace tl {

Plan pricedStart(const Problem &problem, double work, Random random, const Deadline &deadline) {
  constexpr double kWorkPerVariable = 5;
  Draft draft(problem);
  const Deadline firstHalf = deadline.at((deadline.elapsed() + deadline.limit()) / 2);
  if (Relaxation::hasTimeFor(problem, firstHalf)) {
    Relaxation relaxation(problem, random, deadline.control());
    relaxation.tighten(
        int(std::min(1500.0, work / kWorkPerVariable / (1 + relaxation.choices().variableCount()))), 0,
        firstHalf);
    auto leanings = relaxation.leanings();
    std::stable_sort(leanings.begin(), leanings.end(), [](auto &a, auto &b) { return a.shown > b.shown; });
    for (const auto &[presence, activity, shown] : leanings) {
      bool fits = false;
      draft.forEachGap(presence,
                       [&, wanted = activity](Span gap, bool) { fits = fits || gap.contains(wanted); });
      if (shown > 0.2F && fits && draft.admits(presence, activity))
        draft.assign(presence, {presence, activity});
    }
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace tl
