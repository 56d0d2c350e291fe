#include "core/solvers/draft/draft.h"

namespace tl {
namespace {

/// The work of one change to the load profile.
constexpr int kLoadWork = 16;

/// Removes a block from free spans that are in time order. What is left of one stays only if it is long
/// enough.
void cutOut(std::vector<Draft::FreeSpan> &spans, const Draft::Block &block, Time shortest) {
  auto free = spans.begin();
  while (free != spans.end() && free->span.start <= block.span.end) {
    if (free->span.end <= block.span.start || free->span.start == block.span.end) {
      // A block that only touches the span takes nothing away, but can be a cause.
      free->hasEndCause |= free->span.end == block.span.start && block.causesEnd;
      free->hasStartCause |= free->span.start == block.span.end && block.causesStart;
      ++free;
      continue;
    }
    const Draft::FreeSpan before{.span = {free->span.start, block.span.start},
                                 .hasStartCause = free->hasStartCause,
                                 .hasEndCause = block.causesEnd};
    const Draft::FreeSpan after{.span = {block.span.end, free->span.end},
                                .hasStartCause = block.causesStart,
                                .hasEndCause = free->hasEndCause};
    if (after.span.length() >= shortest) {
      *free = after;
      if (before.span.length() >= shortest)
        spans.insert(free, before);
      return;
    }
    if (before.span.length() >= shortest) {
      *free = before;
      ++free;
    } else {
      free = spans.erase(free);
    }
  }
}

} // namespace

Draft::Draft(const Problem &problem)
    : mProblem(&problem), mPlan(problem.visits.size()), mHulls(problem.visits.size()),
      mLoad(problem.fixedLoad) {
  if (problem.form == Problem::Form::Basic && problem.previous.empty())
    mBlockingLinks.emplace(problem);
  for (const Problem::Visit &visit : problem.visits)
    mFreeSpans.resize(std::max<std::size_t>(mFreeSpans.size(), visit.entries.size()));
}

void Draft::reset(const Plan &plan) {
  for (const VisitId visit : mProblem->visits.ids()) {
    if (plan[visit] == mPlan[visit])
      continue;
    VisitPlan showings = plan[visit];
    exchange(visit, showings, [](VisitId, Span, Span) {});
  }
  commit();
}

void Draft::commit() {
  mJournal.clear();
  mGain = 0;
}

void Draft::rollBack() {
  for (auto change = mJournal.rbegin(); change != mJournal.rend(); ++change)
    exchange(change->visit, change->before, [](VisitId, Span, Span) {});
  commit();
}

void Draft::moveLoad(const VisitPlan &from, const VisitPlan &to) {
  for (const EntryShowing &showing : from)
    mLoad.add(showing.span, -1);
  for (const EntryShowing &showing : to)
    mLoad.add(showing.span, 1);
  mWork += kLoadWork;
}

/// Calls `found(entry, block)` for each block of each entry of a visit.
template <typename Found>
void Draft::forEachBlock(VisitId visit, Found found) {
  std::int64_t count = 0;
  const auto meet = [&](EntryId entry, Span conflict, Span shown, VisitId other) {
    const Span span{std::max(conflict.start, shown.start), std::min(conflict.end, shown.end)};
    ++count;
    if (!span.empty())
      found(entry, Block{.span = span,
                         .other = other,
                         .causesEnd = span.start == conflict.start,
                         .causesStart = span.end == conflict.end});
  };
  if (tracksBlocks()) {
    mBlockingLinks->forEach(visit, [&](const Problem::Link &link) {
      meet(soleEntryOf(visit), link.span, mHulls[link.other], link.other);
      return true;
    });
  } else {
    for (const Problem::Link &link : mProblem->links[visit]) {
      if (!link.span.overlaps(mHulls[link.other]))
        continue;
      for (const EntryShowing &showing : mPlan[link.other]) {
        if (showing.span.overlaps(link.span))
          mProblem->forEachBlocked(visit, link, showing.entry, [&](EntryId entry, Span span) {
            meet(entry, span, showing.span, link.other);
          });
      }
    }
    mWork += std::int64_t(mProblem->links[visit].size());
  }
  mWork += 2 * count + 6;
}

std::span<const Draft::Block> Draft::blocksOf(EntryId entry) {
  std::size_t count = 0;
  forEachBlock(mProblem->visitOf(entry), [&](EntryId blocked, const Block &block) {
    if (blocked != entry)
      return;
    if (count == mBlocks.size())
      mBlocks.resize(2 * count + 16);
    // The links are in order, so the blocks nearly are, and an insertion sort is quickest.
    std::size_t at = count++;
    for (; at > 0 && mBlocks[at - 1].span.start > block.span.start; --at)
      mBlocks[at] = mBlocks[at - 1];
    mBlocks[at] = block;
  });
  return {mBlocks.data(), count};
}

/// Fills `mFreeSpans` for all entries of a visit.
void Draft::findFreeSpans(VisitId visit) {
  const IdRange<EntryId> entries = mProblem->entriesOf(visit);
  for (const EntryId entry : entries) {
    std::vector<FreeSpan> &spans = mFreeSpans[entry - entries.first];
    spans.clear();
    for (const Span open : mProblem->openSpans[entry])
      spans.push_back({.span = open});
  }
  const Time shortest = mProblem->visits[visit].shortest;
  forEachBlock(visit, [&](EntryId entry, const Block &block) {
    cutOut(mFreeSpans[entry - entries.first], block, shortest);
  });
}

bool Draft::mayBeInterrupted(VisitId visit) const {
  if (!tracksBlocks())
    return true;
  const EntryId entry = soleEntryOf(visit);
  return mProblem->openSpans[entry].front() != mProblem->entries[entry].span ||
         mBlockingLinks->firstOf(visit);
}

bool Draft::admits(EntryId entry, Span span) const {
  const Problem::Entry &own = mProblem->entries[entry];
  if (!own.allowed.contains(span))
    return false;
  for (const VisitId rival : mProblem->rivals[own.visit]) {
    if (mHulls[rival].grown(mProblem->pause()).overlaps(span))
      return false;
  }
  if (!mProblem->hasLimit())
    return true;
  // Where the visit is shown now, it is part of the load already.
  const int k = mProblem->rules.maxActive;
  Span rest = span;
  for (const EntryShowing &showing : mPlan[own.visit]) {
    if (mLoad.firstReaching(k, rest.before(showing.span)) != kNever)
      return false;
    rest = rest.after(showing.span);
  }
  return mLoad.firstReaching(k, rest) == kNever;
}

/// Returns the demands that the visit meets now, and no other visit does.
std::vector<const Problem::Demand *> Draft::demandsRelyingOn(VisitId visit) const {
  if (mProblem->demands.empty())
    return {};
  std::vector<const Problem::Demand *> relying;
  for (const int index : mProblem->demandsOf[visit]) {
    const Problem::Demand &demand = mProblem->demands[index];
    if (demand.isMetBy(mPlan[visit]) && !mProblem->isMet(demand, mPlan, visit))
      relying.push_back(&demand);
  }
  return relying;
}

bool Draft::keepsDemands(VisitId visit, const VisitPlan &showings) const {
  const auto isKept = [&](const Problem::Demand *demand) { return demand->isMetBy(showings); };
  return mProblem->demands.empty() || std::ranges::all_of(demandsRelyingOn(visit), isKept);
}

} // namespace tl
