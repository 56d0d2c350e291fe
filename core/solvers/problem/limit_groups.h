#pragma once

#include "core/model/disjoint_sets.h"
#include "core/model/span_set.h"

namespace tl {

/// Joins the visits that compete for k, because they share a span in which more than k labels could be shown.
class LimitGroups {
public:
  /// The sets must outlive this.
  LimitGroups(SpanSet overfull, DisjointSets &sets)
      : mOverfull(std::move(overfull)), mFirstMember(mOverfull.size(), -1), mSets(sets) {}

  /// Joins a visit to the others in each overfull span that it overlaps, and returns whether there is such a
  /// span.
  bool add(int visit, Span span) {
    const auto isPast = [&](Span overfull) { return overfull.end <= span.start; };
    const std::size_t first = std::ranges::partition_point(mOverfull, isPast) - mOverfull.begin();
    std::size_t index = first;
    for (; index < mOverfull.size() && mOverfull[index].overlaps(span); ++index) {
      if (mFirstMember[index] < 0)
        mFirstMember[index] = visit;
      mSets.join(mFirstMember[index], visit);
    }
    return index > first;
  }

private:
  SpanSet mOverfull;
  std::vector<int> mFirstMember;
  DisjointSets &mSets;
};

} // namespace tl
