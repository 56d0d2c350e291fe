#include "core/solvers/paper/interval_graph.h"

#include "core/solvers/draft/settler.h"

namespace tl {
namespace {

/// This holds the span for which each entry could still be taken. The span is empty once the entry is taken
/// or dropped.
using Intervals = IdVector<EntryId, Span>;

/// Solves weighted interval scheduling for some entries, which must be in the order of their intervals' ends.
std::vector<EntryId> heaviestDisjoint(const Problem &problem, const std::vector<EntryId> &entries,
                                      const Intervals &intervals) {
  // `best[i]` is the most that the first i entries can give, and `earlier[i]` counts those that end before
  // entry i starts.
  std::vector<double> best(entries.size() + 1);
  std::vector<std::size_t> earlier(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Span own = intervals[entries[i]];
    const auto endsBefore = [&](EntryId other) { return intervals[other].end <= own.start; };
    earlier[i] = std::ranges::partition_point(entries, endsBefore) - entries.begin();
    best[i + 1] = std::max(best[i], best[earlier[i]] + problem.worth(entries[i], own));
  }
  std::vector<EntryId> chosen;
  std::size_t count = entries.size();
  while (count > 0) {
    const std::size_t last = count - 1;
    if (best[count] > best[last]) {
      chosen.push_back(entries[last]);
      count = earlier[last];
    } else {
      count = last;
    }
  }
  return chosen;
}

/// Returns the longest part of an interval that the model allows beside what is shown.
Span shortened(Draft &draft, EntryId entry, Span interval) {
  if (draft.problem().rules.model != Model::AM3)
    return draft.bestResponse(soleVisitOf(entry)).showings.hull();
  Span longest;
  draft.forEachFreeSpan(entry, [&](Span free) {
    if (interval.contains(free) && free.length() > longest.length() && draft.admits(entry, free))
      longest = free;
  });
  return longest;
}

} // namespace

Plan solveIntervalGraph(const Problem &problem, int rounds, const Deadline &deadline) {
  Draft draft(problem);
  std::vector<EntryId> left;
  Intervals intervals;
  for (const EntryId entry : problem.entries.ids()) {
    left.push_back(entry);
    intervals.push_back(shortened(draft, entry, problem.entries[entry].span));
  }

  std::vector<EntryId> disturbed;
  const auto noteDisturbed = [&](VisitId other, Span, Span) { disturbed.push_back(soleEntryOf(other)); };
  for (int round = 0; (rounds == 0 || round < rounds) && !deadline.passed(); ++round) {
    std::erase_if(left, [&](EntryId entry) { return intervals[entry].empty(); });
    if (left.empty())
      break;
    std::ranges::stable_sort(left, {}, [&](EntryId entry) { return intervals[entry].end; });
    disturbed.clear();
    for (const EntryId entry : heaviestDisjoint(problem, left, intervals)) {
      if (draft.admits(entry, intervals[entry]))
        draft.assign(soleVisitOf(entry), VisitPlan(entry, intervals[entry]), noteDisturbed);
      intervals[entry] = {};
    }
    for (const EntryId entry : disturbed) {
      if (!intervals[entry].empty())
        intervals[entry] = shortened(draft, entry, intervals[entry]);
    }
  }
  // The plan is valid as it is in AM1 and AM2. In AM3, a label may have started in the middle of a conflict.
  if (problem.rules.model == Model::AM3)
    Settler(draft).repair();
  return draft.plan();
}

} // namespace tl
