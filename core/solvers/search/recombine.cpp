#include "core/solvers/search/recombine.h"

#include "core/solvers/draft/settler.h"
#include "core/solvers/problem/limit_groups.h"

namespace tl {
namespace {

/// Whether some showings of a visit overlap some of the other visit of its link.
bool collide(const Problem &problem, VisitId visit, const VisitPlan &own, const Problem::Link &link,
             const VisitPlan &other) {
  bool found = false;
  for (const EntryShowing &theirs : other) {
    for (const EntryShowing &ours : own) {
      const Span bothShown = ours.span.intersection(theirs.span);
      if (!link.span.overlaps(bothShown))
        continue;
      problem.forEachBlocked(visit, link, theirs.entry, [&](EntryId entry, Span span) {
        if (entry == ours.entry && span.overlaps(bothShown))
          found = true;
      });
    }
  }
  return found;
}

/// Returns the times at which some mix of the two plans might show more than k labels.
SpanSet overfullInAnyMix(const Problem &problem, const Plan &base, const Plan &donor) {
  std::vector<Span> inEither;
  for (const VisitId visit : problem.visits.ids()) {
    const Span inBase = base[visit].hull();
    inEither.push_back(inBase);
    inEither.push_back(donor[visit].hull().before(inBase));
    inEither.push_back(donor[visit].hull().after(inBase));
  }
  LoadProfile load(inEither);
  const std::vector<LoadProfile::Step> &fixed = problem.fixedLoad.steps();
  for (std::size_t step = 1; step + 1 < fixed.size(); ++step)
    load.add({fixed[step].from, fixed[step + 1].from}, fixed[step].load);
  return load.reaching(problem.rules.maxActive + 1);
}

/// Groups the visits in which the plans differ. Two are in one group if taking one from each plan would make
/// them overlap, break a pause, or compete for k.
std::vector<std::vector<int>> differingGroups(const Problem &problem, const Plan &base, const Plan &donor) {
  const auto differs = [&](int visit) { return base[VisitId(visit)] != donor[VisitId(visit)]; };
  DisjointSets sets(base.size());
  for (const VisitId visit : problem.visits.ids()) {
    if (!differs(visit))
      continue;
    for (const Problem::Link &link : problem.links[visit]) {
      if (collide(problem, visit, donor[visit], link, base[link.other]))
        sets.join(visit, link.other);
    }
    for (const VisitId rival : problem.rivals[visit]) {
      if (donor[visit].hull().grown(problem.pause()).overlaps(base[rival].hull()))
        sets.join(visit, rival);
    }
  }
  if (problem.hasLimit()) {
    LimitGroups groups(overfullInAnyMix(problem, base, donor), sets);
    for (const VisitId visit : problem.visits.ids()) {
      if (differs(visit))
        groups.add(visit, base[visit].hull().hull(donor[visit].hull()));
    }
  }
  return sets.sets(differs);
}

} // namespace

Plan recombine(const Problem &problem, const Plan &first, const Plan &second) {
  if (first == second)
    return first;
  // The better plan is the base, and the other one donates groups to it.
  const bool firstIsBase = problem.gain(first, second) <= 0;
  const Plan &base = firstIsBase ? first : second;
  const Plan &donor = firstIsBase ? second : first;
  Draft draft(problem);
  draft.reset(base);
  Settler settler(draft);
  Random random(0);
  for (const std::vector<int> &members : differingGroups(problem, base, donor)) {
    const std::vector<VisitId> group(members.begin(), members.end());
    double gain = 0;
    for (const VisitId visit : group)
      gain += problem.score(visit, donor[visit]) - problem.score(visit, draft.showingsOf(visit));
    if (gain <= 0)
      continue;
    for (const VisitId visit : group)
      settler.change(visit, {});
    // A witness may have been in another group, so the showings are forced and settled, and not just copied.
    const bool isPlaced =
        std::ranges::all_of(group, [&](VisitId visit) { return settler.force(visit, donor[visit], random); });
    if (isPlaced && settler.settle(random) && draft.gain() > 0 && problem.meetsDemands(draft.plan()))
      draft.commit();
    else
      settler.abandon();
  }
  return draft.plan();
}

} // namespace tl
