#include "core/solvers/problem/problem.h"

namespace tl {

Span Problem::period() const {
  Span period;
  for (const Visit &visit : visits)
    period = period.hull(visit.span);
  return period;
}

std::size_t Problem::overlapCountOf(VisitId visit) const {
  std::size_t count = 0;
  for (int link = links.first(visit); link < links.pastLast(visit); ++link) {
    const int first = firstBlocked.empty() ? -1 : firstBlocked[link];
    const int entries = entriesOf(links.items()[link].other).size();
    count += first < 0 ? 1 : blocked.first(first + entries) - blocked.first(first);
  }
  return count;
}

double Problem::worth(const Plan &plan) const {
  long double total = 0;
  for (const VisitPlan &showings : plan)
    total += worth(showings);
  return double(total);
}

double Problem::gain(const Plan &from, const Plan &to) const {
  long double total = 0;
  for (const VisitId visit : visits.ids()) {
    if (from[visit] != to[visit])
      total += worth(to[visit]) - worth(from[visit]);
  }
  return double(total);
}

double Problem::mostWorth(VisitId visit) const {
  double ofOneShowing = 0;
  std::vector<Span> earning;
  for (const EntryId entry : entriesOf(visit)) {
    for (const Span open : openSpans[entry]) {
      ofOneShowing = std::max(ofOneShowing, worth(entry, open));
      if (mayReturn(visit))
        std::ranges::copy(complement({idle[entry].begin(), idle[entry].end()}, open),
                          std::back_inserter(earning));
    }
  }
  if (visits[visit].pinned)
    return ofOneShowing;
  // Several showings earn at most while any place does, and pay for one return at least. They need
  // make no change, since each may be a whole presence.
  const Time withReturns = lengthOf(merged(earning)) - rules.returnCost;
  return std::max(ofOneShowing, visits[visit].weight * double(withReturns));
}

/// The time that a label spends at the same place as in the previous plan counts twice.
double Problem::bonusForStaying(EntryId entry, Span shown) const {
  Time same = 0;
  for (const EntryShowing &showing : previous[visitOf(entry)].showings) {
    if (showing.entry == entry)
      same += showing.span.intersection(shown).length();
  }
  return entries[entry].weight * double(same);
}

double Problem::costOfChanges(EntryId entry, Span shown) const {
  return changeCost(visitOf(entry)) * changesOf(shown, entries[entry].span);
}

bool Problem::isMet(const Demand &demand, const Plan &plan, VisitId ignored) const {
  return std::ranges::any_of(demand.entries, [&](EntryId entry) {
    return visitOf(entry) != ignored && demand.isMetBy(plan[visitOf(entry)]);
  });
}

bool Problem::meetsDemands(const Plan &plan) const {
  return std::ranges::all_of(demands, [&](const Demand &demand) { return isMet(demand, plan); });
}

} // namespace tl
