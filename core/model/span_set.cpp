#include "core/model/span_set.h"

namespace tl {

SpanSet merged(std::vector<Span> spans) {
  std::sort(spans.begin(), spans.end());
  SpanSet set;
  for (const Span span : spans)
    append(set, span);
  return set;
}

SpanSet united(SpanSet first, const SpanSet &second) {
  first.insert(first.end(), second.begin(), second.end());
  return merged(std::move(first));
}

SpanSet intersection(const SpanSet &first, const SpanSet &second) {
  SpanSet set;
  auto a = first.begin();
  auto b = second.begin();
  while (a != first.end() && b != second.end()) {
    append(set, a->intersection(*b));
    if (a->end < b->end)
      ++a;
    else
      ++b;
  }
  return set;
}

SpanSet complement(const SpanSet &set, Span within) {
  SpanSet rest;
  for (const Span span : set) {
    append(rest, within.before(span));
    within = within.after(span);
  }
  append(rest, within);
  return rest;
}

SpanSet without(const SpanSet &set, const SpanSet &removed) {
  return set.empty() ? set : intersection(set, complement(removed, {set.front().start, set.back().end}));
}

Time lengthOf(const SpanSet &set) {
  Time length = 0;
  for (const Span span : set)
    length += span.length();
  return length;
}

} // namespace tl
