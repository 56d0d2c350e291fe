#include "core/solvers/paper/first_places.h"

namespace tl {

FirstPlaces::FirstPlaces(const Instance &whole) {
  const std::vector<Presence> &all = whole.presences();
  const auto preferredThenLongest = [&](int index) {
    return std::pair(all[index].place, -all[index].span.length());
  };
  std::vector<Presence> presences;
  std::vector<LabelObstruction> obstructions;
  std::vector<char> isKept(all.size());
  for (int visit = 0; visit < int(whole.visits().size()); ++visit) {
    const PresenceId kept(std::ranges::min(whole.presencesIn(visit), {}, preferredThenLongest));
    const Presence &presence = all[kept];
    if (presence.place > 0 && !presence.pinned)
      continue;
    isKept[kept] = 1;
    origins.push_back(kept);
    presences.push_back({.label = presence.label,
                         .span = presence.span,
                         .weight = presence.weight,
                         .pinned = presence.pinned,
                         .street = presence.street,
                         .characters = whole.visits()[visit].characters});
    for (const Obstruction &obstruction : whole.obstructionsOf(kept))
      obstructions.push_back(
          {.label = presence.label, .obstacle = obstruction.obstacle, .span = obstruction.span});
  }
  std::vector<LabelConflict> conflicts;
  for (int conflict = 0; conflict < int(whole.conflicts().size()); ++conflict) {
    whole.forEachOverlap(conflict, [&](int a, int b, Span span) {
      if (isKept[a] && isKept[b])
        conflicts.push_back({.labelA = all[a].label, .labelB = all[b].label, .span = span});
    });
  }
  instance = Instance(std::move(presences), std::move(conflicts), std::move(obstructions));
}

} // namespace tl
