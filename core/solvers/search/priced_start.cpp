#include "core/solvers/search/priced_start.h"

#include "core/solvers/problem/settler.h"
#include "core/solvers/search/annealer.h"

namespace tl {

Plan planLeaningTo(const Problem &problem, std::vector<Relaxation::Leaning> leanings) {
  Draft draft(problem);
  std::ranges::stable_sort(leanings, std::greater(), &Relaxation::Leaning::shown);
  for (const Relaxation::Leaning &leaning : leanings) {
    Span free;
    draft.forEachGap(leaning.presence, [&](Span gap, bool) {
      if (const Span part = gap.intersection(leaning.activity); part.length() > free.length())
        free = part;
    });
    const bool isEnough = isFreeToEnter(problem) ? 2 * free.length() > leaning.activity.length() &&
                                                       free.length() >= problem.rules.minDuration
                                                 : free == leaning.activity;
    if (leaning.shown > 0.2F && isEnough && draft.admits(leaning.presence, free))
      draft.assign(leaning.presence, {leaning.presence, free});
  }
  Settler(draft).repair();
  return draft.plan();
}

Plan pricedStart(const Problem &problem, double work, Random random, const Deadline &deadline) {
  constexpr double kWorkPerVariable = 5; // Of a round; too low takes time from annealing.
  if (Relaxation::setUpWork(problem) > work || deadline.passed())
    return planLeaningTo(problem, {});
  Relaxation relaxation(problem, random, deadline.control());
  relaxation.tighten(
      int(std::min(1500.0, work / kWorkPerVariable / (1 + relaxation.choices().variableCount()))), 0,
      deadline);
  return planLeaningTo(problem, relaxation.leanings());
}

} // namespace tl
