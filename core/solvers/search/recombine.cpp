#include "core/solvers/search/recombine.h"

#include "core/model/disjoint_sets.h"
#include "core/solvers/problem/settler.h"

namespace tl {
namespace {

/// Whether a course of a visit overlaps one of the other visit of its link.
bool collide(const Problem &problem, int visit, const Course &own, const Problem::Link &link,
             const Course &other) {
  bool found = false;
  for (const Showing &theirs : other) {
    for (const Showing &ours : own) {
      if (link.span.intersection(ours.span).overlaps(theirs.span))
        problem.forEachBlocked(visit, link, theirs.presence, [&](int entry, Span span) {
          found = found || (entry == ours.presence && span.intersection(ours.span).overlaps(theirs.span));
        });
    }
  }
  return found;
}

/// Two visits are in one group if taking one from each plan would make them overlap.
std::vector<std::vector<int>> differingGroups(const Problem &problem, const Plan &base, const Plan &donor) {
  DisjointSets sets(base.size());
  for (int p = 0; p < problem.visitCount(); ++p) {
    if (base[p] == donor[p])
      continue;
    for (const Problem::Link &link : problem.links[p]) {
      if (collide(problem, p, donor[p], link, base[link.other]))
        sets.join(p, link.other);
    }
    for (const int rival : problem.rivals[p]) {
      if (donor[p].hull().grown(problem.rules.minHidden).overlaps(base[rival].hull()))
        sets.join(p, rival);
    }
  }
  if (const int k = problem.rules.maxActive; k > 0) {
    // Groups also compete wherever the two plans together would pass k.
    std::vector<Span> both;
    for (int p = 0; p < problem.visitCount(); ++p)
      both.insert(both.end(), {base[p].hull(), donor[p].hull().before(base[p].hull()),
                               donor[p].hull().after(base[p].hull())});
    LoadProfile load(both);
    const auto &fixed = problem.fixedLoad.steps();
    for (std::size_t step = 1; step + 1 < fixed.size(); ++step)
      load.add({fixed[step].from, fixed[step + 1].from}, fixed[step].load);
    const SpanSet crowded = load.reaching(k + 1);
    std::vector<int> member(crowded.size(), -1);
    for (int p = 0; p < problem.visitCount(); ++p) {
      const Span span = base[p] == donor[p] ? Span{} : base[p].hull().hull(donor[p].hull());
      auto crowd =
          std::partition_point(crowded.begin(), crowded.end(), [&](Span c) { return c.end <= span.start; });
      for (; crowd != crowded.end() && crowd->overlaps(span); ++crowd) {
        int &first = member[crowd - crowded.begin()];
        first = first < 0 ? p : first;
        sets.join(first, p);
      }
    }
  }
  return sets.sets([&](int p) { return base[p] != donor[p]; });
}

} // namespace

Plan recombine(const Problem &problem, const Plan &first, const Plan &second) {
  if (first == second)
    return first;
  const bool firstIsBase = problem.gain(first, second) <= 0;
  const Plan &base = firstIsBase ? first : second;
  const Plan &donor = firstIsBase ? second : first;
  Draft draft(problem);
  draft.reset(base);
  Settler settler(draft);
  Random random(0);
  for (const std::vector<int> &group : differingGroups(problem, base, donor)) {
    double gain = 0;
    for (const int p : group)
      gain += problem.appeal(p, donor[p]) - problem.appeal(p, draft.course(p));
    if (gain <= 0)
      continue;
    for (const int p : group)
      settler.change(p, {});
    // Forcing and settling mend the witnesses that lay in another group.
    const bool placed =
        std::all_of(group.begin(), group.end(), [&](int p) { return settler.force(p, donor[p], random); });
    if (placed && settler.settle(random) && draft.gain() > 0 && problem.meetsDemands(draft.plan())) {
      draft.commit();
    } else {
      settler.forget();
      draft.rollBack();
    }
  }
  return draft.plan();
}

} // namespace tl
