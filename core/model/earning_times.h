#pragma once

#include "core/model/edit.h"

namespace tl {

/// Returns the times at which showing a presence earns something, which are all but its idle ones.
inline SpanSet earningOf(const Presence &presence) {
  return complement(presence.idle, presence.span);
}

/// Calls `visit(presence, span)` for each span in which a presence of the edit's labels earns while it holds.
void forEachEarningSpan(const Edit &edit, const Instance &instance, const auto &visit) {
  for (const std::vector<int> &name : edit.names) {
    for (const int label : name) {
      for (const int presence : instance.presencesOf(label)) {
        for (const Span span :
             intersection(earningOf(instance.presences()[presence]), {edit.span.value_or(Span::always())}))
          visit(presence, span);
      }
    }
  }
}

/// Returns for how long any label of an edit earns while the edit holds.
inline Time timeInViewOf(const Edit &edit, const Instance &instance) {
  std::vector<Span> spans;
  forEachEarningSpan(edit, instance, [&](int, Span span) { spans.push_back(span); });
  return lengthOf(merged(std::move(spans)));
}

} // namespace tl
