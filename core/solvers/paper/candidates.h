#pragma once

#include "core/solvers/problem/choices.h"
#include "core/solvers/problem/draft.h"

namespace tl {

/// The paper's candidates are the pairs of a possible start and a possible end of a presence. There are too
/// many to list, so they are found on demand. This is the longest that fits into the draft; empty if none
/// does.
inline Span longestCandidate(Draft &draft, const Choices &choices, int presence) {
  Span longest;
  draft.forEachGap(presence, [&](Span gap, bool) {
    const int before = choices.startedBy(presence, gap.start - 1);
    const int start = before == Choices::kNone ? choices.starts(presence).first : before + 1;
    const int end = choices.endedBy(presence, gap.end);
    if (start > choices.starts(presence).last || end == Choices::kNone)
      return;
    const Span candidate{choices.time(start), choices.time(end)};
    if (candidate.length() >= draft.problem().rules.minDuration && candidate.length() > longest.length() &&
        draft.admits(presence, candidate))
      longest = candidate;
  });
  return longest;
}

} // namespace tl
