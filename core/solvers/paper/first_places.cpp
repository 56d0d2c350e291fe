#include "core/solvers/paper/first_places.h"

namespace tl {

FirstPlaces::FirstPlaces(const Instance &whole) {
  const auto &all = whole.presences();
  std::vector<Presence> presences;
  std::vector<LabelObstruction> obstructions;
  std::vector<char> isKept(all.size());
  for (int visit = 0; visit < int(whole.visits().size()); ++visit) {
    const int first = std::ranges::min(whole.presencesIn(visit), {},
                                       [&](int p) { return std::pair(all[p].place, -all[p].span.length()); });
    if (all[first].place > 0 && !all[first].pinned)
      continue;
    isKept[first] = 1;
    origins.push_back(first);
    presences.push_back({all[first].label, all[first].span, all[first].weight, all[first].pinned});
    presences.back().street = all[first].street;
    for (const Obstruction &obstruction : whole.obstructionsOf(first))
      obstructions.push_back({all[first].label, obstruction.obstacle, obstruction.span});
  }
  std::vector<LabelConflict> conflicts;
  for (int conflict = 0; conflict < int(whole.conflicts().size()); ++conflict) {
    whole.forEachOverlap(conflict, [&](int a, int b, Span span) {
      if (isKept[a] && isKept[b])
        conflicts.push_back({all[a].label, all[b].label, span});
    });
  }
  instance = Instance(std::move(presences), std::move(conflicts), std::move(obstructions));
}

} // namespace tl
