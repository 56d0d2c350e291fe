#include "core/solvers/recombine.h"

#include "core/model/disjoint_sets.h"
#include "core/solvers/settler.h"

namespace tl {
namespace {

/// Two presences are in one group if taking one from each schedule would make them overlap.
std::vector<std::vector<int>> differingGroups(const Problem &problem, const Schedule &base,
                                              const Schedule &donor) {
  DisjointSets sets(base.size());
  for (int p = 0; p < problem.size(); ++p) {
    if (base[p] == donor[p])
      continue;
    for (const Problem::Link &link : problem.links[p]) {
      if (link.span.intersection(donor[p]).overlaps(base[link.other]))
        sets.join(p, link.other);
    }
    for (const int rival : problem.rivals[p]) {
      if (donor[p].grown(problem.rules.minHidden).overlaps(base[rival]))
        sets.join(p, rival);
    }
  }
  if (const int k = problem.rules.maxActive; k > 0) {
    // Groups also compete wherever the two schedules together would pass k.
    std::vector<Span> both;
    for (int p = 0; p < problem.size(); ++p)
      both.insert(both.end(), {base[p], donor[p].before(base[p]), donor[p].after(base[p])});
    LoadProfile load(both);
    const auto &fixed = problem.fixedLoad.steps();
    for (std::size_t step = 1; step + 1 < fixed.size(); ++step)
      load.add({fixed[step].from, fixed[step + 1].from}, fixed[step].load);
    const SpanSet crowded = load.reaching(k + 1);
    std::vector<int> member(crowded.size(), -1);
    for (int p = 0; p < problem.size(); ++p) {
      const Span span = base[p] == donor[p] ? Span{} : base[p].hull(donor[p]);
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

Schedule recombine(const Problem &problem, const Schedule &first, const Schedule &second) {
  if (first == second)
    return first;
  const bool firstIsBase = problem.gain(first, second) <= 0;
  const Schedule &base = firstIsBase ? first : second;
  const Schedule &donor = firstIsBase ? second : first;
  Draft draft(problem);
  draft.reset(base);
  Settler settler(draft);
  Random random(0);
  for (const std::vector<int> &group : differingGroups(problem, base, donor)) {
    double gain = 0;
    for (const int p : group)
      gain += problem.worth(p, donor[p]) - problem.worth(p, draft.activity(p));
    if (gain <= 0)
      continue;
    for (const int p : group)
      settler.change(p, {});
    // Forcing and settling mend the witnesses that lay in another group.
    const bool placed =
        std::all_of(group.begin(), group.end(), [&](int p) { return settler.force(p, donor[p], random); });
    if (placed && settler.settle(random) && draft.gain() > 0) {
      draft.commit();
    } else {
      settler.forget();
      draft.rollBack();
    }
  }
  return draft.schedule();
}

} // namespace tl
