// A visit's best response in a problem of the basic form, where a valid showing is exactly one whole free
// span.

#include "core/solvers/draft/draft.h"

namespace tl {
namespace {

/// Whether one of the leading blocks that start at the same time as the first is a cause for an end.
bool hasEndCauseAtFirst(std::span<const Draft::Block> blocks) {
  for (const Draft::Block &block : blocks) {
    if (block.span.start != blocks.front().span.start)
      return false;
    if (block.causesEnd)
      return true;
  }
  return false;
}

} // namespace

/// Calls `found(span)` for each free span that has a cause at both ends. One sweep over the blocks finds them
/// all.
template <typename Found>
void Draft::forEachSpanWithCauses(EntryId entry, Found found) {
  const Time shortest = mProblem->visits[soleVisitOf(entry)].shortest;
  const std::span<const Block> blocks = blocksOf(entry);
  for (const Span open : mProblem->openSpans[entry]) {
    Time from = open.start;
    bool hasStartCause = true;
    for (std::size_t i = 0; i < blocks.size() && blocks[i].span.start < open.end; ++i) {
      const Block &block = blocks[i];
      if (block.span.start - from >= shortest && hasStartCause && hasEndCauseAtFirst(blocks.subspan(i)))
        found(Span{from, block.span.start});
      if (block.span.end >= from) {
        hasStartCause = block.causesStart || (block.span.end == from && hasStartCause);
        from = block.span.end;
      }
    }
    if (open.end - from >= shortest && hasStartCause)
      found(Span{from, open.end});
  }
}

Draft::BestResponse Draft::bestFreeSpan(VisitId visit) {
  const EntryId entry = soleEntryOf(visit);
  const Rules &rules = mProblem->rules;
  const Span current = mHulls[visit];
  Span best;
  double bestWorth = 0;
  bool currentIsValid = current.empty();
  const auto consider = [&](Span span) {
    const double worth = mProblem->worth(entry, span);
    if ((span != current && worth <= bestWorth) || !admits(entry, span))
      return;
    if (span == current)
      currentIsValid = true;
    if (worth >= bestWorth) {
      best = span;
      bestWorth = worth;
    }
  };
  if (rules.model == Model::AM3) {
    forEachSpanWithCauses(entry, consider);
  } else {
    // All labels start with their presence here, so the first blocking link ends the only span that counts.
    const Span open = mProblem->openSpans[entry].front();
    const Problem::Link *firstLink = mBlockingLinks->firstOf(visit);
    const Span prefix = firstLink ? open.before(firstLink->span) : open;
    mWork += 4;
    if (prefix.length() >= mProblem->visits[visit].shortest && (rules.model == Model::AM2 || prefix == open))
      consider(prefix);
  }
  return {.showings = VisitPlan(entry, best), .currentIsValid = currentIsValid};
}

} // namespace tl
