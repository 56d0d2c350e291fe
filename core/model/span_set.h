#pragma once

#include "core/model/span.h"

#include <vector>

namespace tl {

/// A set of instants, as spans in rising order. No span is empty, and no two overlap or touch.
using SpanSet = std::vector<Span>;

/// Adds a span that starts no earlier than the set's last one.
inline void append(SpanSet &set, Span span) {
  if (span.empty())
    return;
  if (!set.empty() && set.back().meets(span))
    set.back() = set.back().hull(span);
  else
    set.push_back(span);
}

/// Returns the instants of any spans, in any order, as a set.
SpanSet merged(std::vector<Span> spans);
SpanSet united(SpanSet first, const SpanSet &second);
SpanSet intersection(const SpanSet &first, const SpanSet &second);
/// Returns the instants of `within` that are not in the set.
SpanSet complement(const SpanSet &set, Span within);
SpanSet without(const SpanSet &set, const SpanSet &removed);
Time lengthOf(const SpanSet &set);

inline bool holdsAt(const SpanSet &spans, Time time) {
  const auto next = std::ranges::upper_bound(spans, time, {}, &Span::end);
  return next != spans.end() && next->contains(time);
}

} // namespace tl
