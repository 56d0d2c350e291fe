#include "core/solvers/paper/interval_graph.h"

#include "core/solvers/problem/settler.h"

#include <numeric>

namespace tl {
namespace {

/// Weighted interval scheduling over `left`, which is in the order of the intervals' ends.
std::vector<int> heaviestDisjoint(const Problem &problem, const std::vector<int> &left,
                                  const Schedule &intervals) {
  std::vector<double> best(left.size() + 1);
  std::vector<std::size_t> compatible(left.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Span own = intervals[left[i]];
    compatible[i] =
        std::partition_point(left.begin(), left.end(), [&](int p) { return intervals[p].end <= own.start; }) -
        left.begin();
    best[i + 1] = std::max(best[i], best[compatible[i]] + problem.worth(left[i], own));
  }
  std::vector<int> chosen;
  for (std::size_t count = left.size(); count > 0;) {
    const bool taken = best[count] > best[count - 1];
    if (taken)
      chosen.push_back(left[count - 1]);
    count = taken ? compatible[count - 1] : count - 1;
  }
  return chosen;
}

/// The longest part of an interval that the model allows beside what is shown.
Span shortened(Draft &draft, int presence, Span interval) {
  if (draft.problem().rules.model != Model::AM3)
    return draft.bestCourse(presence).course.hull();
  Span longest;
  draft.forEachGap(presence, [&](Span gap, bool) {
    if (interval.contains(gap) && gap.length() > longest.length() && draft.admits(presence, gap))
      longest = gap;
  });
  return longest;
}

} // namespace

Schedule solveIntervalGraph(const Problem &problem, int rounds, const Deadline &deadline) {
  Draft draft(problem);
  std::vector<int> left(problem.entries.size());
  std::iota(left.begin(), left.end(), 0);
  Schedule intervals;
  for (const int p : left)
    intervals.push_back(shortened(draft, p, problem.entries[p].span));

  std::vector<int> disturbed;
  for (int round = 0; (rounds == 0 || round < rounds) && !deadline.passed(); ++round) {
    std::erase_if(left, [&](int p) { return intervals[p].empty(); });
    if (left.empty())
      break;
    std::stable_sort(left.begin(), left.end(),
                     [&](int a, int b) { return intervals[a].end < intervals[b].end; });
    disturbed.clear();
    for (const int p : heaviestDisjoint(problem, left, intervals)) {
      if (draft.admits(p, intervals[p]))
        draft.assign(p, {p, intervals[p]}, [&](int other, Span, Span) { disturbed.push_back(other); });
      intervals[p] = {};
    }
    for (const int p : disturbed) {
      if (!intervals[p].empty())
        intervals[p] = shortened(draft, p, intervals[p]);
    }
  }
  // AM1 and AM2 are valid as they are. In AM3 a label can start in the middle of a conflict.
  if (problem.rules.model == Model::AM3)
    Settler(draft).repair();
  return draft.schedule();
}

} // namespace tl
