#include "core/solvers/draft.h"

namespace tl {

Draft::Draft(const Problem &problem)
    : mProblem(&problem), mSchedule(problem.entries.size()), mBlocking(problem.links.items().size() / 64 + 1),
      mLoad(problem.fixedLoad) {
  std::size_t mostLinks = 0;
  for (int p = 0; p < problem.size(); ++p)
    mostLinks = std::max(mostLinks, problem.links[p].size());
  mBlocks.resize(mostLinks);
}

void Draft::reset(const Schedule &schedule) {
  for (int p = 0; p < mProblem->size(); ++p) {
    if (schedule[p] != mSchedule[p])
      apply(p, schedule[p], [](int, bool) {});
  }
  commit();
}

void Draft::commit() {
  mJournal.clear();
  mGain = 0;
}

void Draft::rollBack() {
  for (auto change = mJournal.rbegin(); change != mJournal.rend(); ++change)
    apply(change->first, change->second, [](int, bool) {});
  commit();
}

/// Stops when `visit` returns false.
template <typename Visit>
void Draft::forEachBlockingLink(int presence, Visit visit) const {
  const unsigned first = mProblem->links.first(presence);
  const unsigned last = mProblem->links.first(presence + 1);
  const Problem::Link *links = mProblem->links.items().data();
  std::uint64_t mask = ~std::uint64_t(0) << (first % 64);
  for (unsigned word = first / 64; word * 64 < last; ++word, mask = ~std::uint64_t(0)) {
    for (std::uint64_t bits = mBlocking[word] & mask; bits != 0; bits &= bits - 1) {
      const unsigned index = word * 64 + std::countr_zero(bits);
      if (index >= last || !visit(links[index]))
        return;
    }
  }
}

std::span<const Draft::Block> Draft::blocksOf(int presence) {
  std::size_t count = 0;
  forEachBlockingLink(presence, [&](const Problem::Link &link) {
    const Span shown = mSchedule[link.other];
    const Span span{std::max(link.span.start, shown.start), std::min(link.span.end, shown.end)};
    // Links are in order, so blocks nearly are.
    std::size_t at = count++;
    for (; at > 0 && mBlocks[at - 1].span.start > span.start; --at)
      mBlocks[at] = mBlocks[at - 1];
    mBlocks[at] = {span, link.other, span.start == link.span.start, span.end == link.span.end};
    return true;
  });
  mWork += 2 * std::int64_t(count) + 6;
  return {mBlocks.data(), count};
}

bool Draft::isInterrupted(int presence) const {
  bool blocked = mProblem->rooms[presence].front() != mProblem->entries[presence].span;
  forEachBlockingLink(presence, [&](const Problem::Link &) {
    blocked = true;
    return false;
  });
  return blocked;
}

bool Draft::admits(int presence, Span activity) const {
  if (!mProblem->entries[presence].allowed.contains(activity))
    return false;
  for (const int rival : mProblem->rivals[presence]) {
    if (mSchedule[rival].grown(mProblem->rules.minHidden).overlaps(activity))
      return false;
  }
  const int k = mProblem->rules.maxActive;
  const Span own = mSchedule[presence];
  return k == 0 || (mLoad.firstReaching(k, activity.before(own)) == kNever &&
                    mLoad.firstReaching(k, activity.after(own)) == kNever);
}

Draft::BestGap Draft::bestGap(int presence) {
  const Span current = mSchedule[presence];
  BestGap best{{}, current.empty()};
  const auto consider = [&](Span gap, bool hasCauses) {
    if (!hasCauses || (gap != current && gap.length() <= best.span.length()) || !admits(presence, gap))
      return;
    best.currentIsValid = best.currentIsValid || gap == current;
    if (gap.length() >= best.span.length())
      best.span = gap;
  };
  if (mProblem->rules.model == Model::AM3) {
    forEachGap(presence, consider);
    return best;
  }

  // All others start with their presence, so the first blocking link ends the only gap that counts.
  const Span room = mProblem->rooms[presence].front();
  Span prefix = room;
  forEachBlockingLink(presence, [&](const Problem::Link &link) {
    prefix = room.before(link.span);
    return false;
  });
  mWork += 4;
  consider(prefix, prefix.length() >= mProblem->rules.minDuration &&
                       (mProblem->rules.model == Model::AM2 || prefix == room));
  return best;
}

} // namespace tl
