#include "core/solvers/paper/greedy.h"

#include "core/solvers/draft/settler.h"
#include "core/solvers/problem/choices.h"

#include <queue>

namespace tl {
namespace {

/// Returns the longest candidate of an entry that fits into the draft, which is empty if none does. There are
/// too many candidates to list them, so it looks only at the longest in each free span.
Span longestCandidate(Draft &draft, const Choices &choices, EntryId entry) {
  const Time shortest = draft.problem().visits[soleVisitOf(entry)].shortest;
  Span longest;
  draft.forEachFreeSpan(entry, [&](Span free) {
    const int tooEarly = choices.startedBy(entry, free.start - 1);
    const int start = tooEarly == Choices::kNone ? choices.starts(entry).first : tooEarly + 1;
    const int end = choices.endedBy(entry, free.end);
    if (start > choices.starts(entry).last || end == Choices::kNone)
      return;
    const Span candidate{choices.time(start), choices.time(end)};
    if (candidate.length() >= shortest && candidate.length() > longest.length() &&
        draft.admits(entry, candidate))
      longest = candidate;
  });
  return longest;
}

/// An entry in the queue, with what its longest candidate was worth when it was last looked at.
struct QueuedEntry {
  double worth = 0;
  EntryId entry;

  /// Of two that are worth the same, the earlier entry comes out first.
  bool operator<(const QueuedEntry &other) const {
    return worth < other.worth || (worth == other.worth && entry > other.entry);
  }
};

} // namespace

Plan solveGreedy(const Problem &problem, const Deadline &deadline) {
  const Choices choices(problem, deadline.control());
  Draft draft(problem);
  // Candidates only get lighter, so a worth that is out of date is an upper bound. It is renewed when it
  // comes up.
  std::priority_queue<QueuedEntry> queue;
  for (const EntryId entry : problem.entries.ids())
    queue.push({.worth = problem.worth(entry, problem.entries[entry].span), .entry = entry});
  while (!queue.empty() && !deadline.passed()) {
    const QueuedEntry top = queue.top();
    queue.pop();
    const Span candidate = longestCandidate(draft, choices, top.entry);
    const double worth = problem.worth(top.entry, candidate);
    if (worth == top.worth)
      draft.assign(soleVisitOf(top.entry), VisitPlan(top.entry, candidate));
    else if (!candidate.empty())
      queue.push({.worth = worth, .entry = top.entry});
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace tl
