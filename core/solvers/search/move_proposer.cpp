#include "core/solvers/search/move_proposer.h"

namespace tl {
namespace {

/// The chance that the far end of a showing is drawn with a bias to near ones. A higher one tries more fine
/// moves, and fewer bold ones.
constexpr double kShortSpanChance = 0.5;

} // namespace

VisitPlan MoveProposer::propose(VisitId visit) {
  const IdRange<EntryId> entries = mProblem.entriesOf(visit);
  const EntryId entry = entries[entries.size() > 1 ? mRandom.below(entries.size()) : 0];
  const Span span = drawSpan(entry);
  VisitPlan showings(entry, span);
  if (span.empty() || !mProblem.mayReturn(visit))
    return showings;
  for (const EntryShowing &showing : mDraft.showingsOf(visit)) {
    if (!showing.span.grown(mProblem.pause()).overlaps(span))
      showings.add(showing);
  }
  return showings;
}

/// Draws a span whose ends have a cause now, so that only the labels in between have to move.
Span MoveProposer::drawSpan(EntryId entry) {
  const std::span<const Span> openSpans = mProblem.openSpans[entry];
  const Span open = openSpans[openSpans.size() > 1 ? mRandom.below(openSpans.size()) : 0];
  if (mProblem.modelOf(mProblem.visitOf(entry)) == Model::AM1)
    return open;
  if (mTuning.wholeSpanChance > 0 && mRandom.chance(mTuning.wholeSpanChance))
    return open;
  const std::span<const Draft::Block> blocks = mDraft.blocksOf(entry);
  return drawAlong(drawRay(entry, open, blocks), open, blocks);
}

MoveProposer::Ray MoveProposer::drawRay(EntryId entry, Span open, std::span<const Draft::Block> blocks) {
  const bool mayStartLate = mProblem.rules.model == Model::AM3;
  const bool isForward = !mayStartLate || mRandom.chance(0.5);
  mTimes.assign(1, isForward ? open.start : open.end);
  if (mayStartLate) {
    for (const Draft::Block &block : blocks) {
      const Time time = isForward ? block.span.end : block.span.start;
      const bool isCause = isForward ? block.causesStart : block.causesEnd;
      if (isCause && open.contains(time))
        mTimes.push_back(time);
    }
  }
  const Time origin = mTimes[mRandom.below(mTimes.size())];

  const VisitPlan &showings = mDraft.showingsOf(mProblem.visitOf(entry));
  const EntryShowing *current = std::ranges::find(showings, entry, &EntryShowing::entry);
  if (current != showings.end() && open.contains(current->span) && mRandom.chance(mTuning.keepOneEndChance))
    return {.origin = isForward ? current->span.start : current->span.end,
            .shortest = current->span.length() + 1,
            .isForward = isForward};
  return {.origin = origin,
          .shortest = mProblem.visits[mProblem.visitOf(entry)].shortest,
          .isForward = isForward};
}

/// Draws the far end of a showing. The result is empty if no cause is far enough from the ray's origin.
Span MoveProposer::drawAlong(Ray ray, Span open, std::span<const Draft::Block> blocks) {
  mTimes.clear();
  const auto offer = [&](Time time) {
    const Time length = ray.isForward ? time - ray.origin : ray.origin - time;
    if (length >= ray.shortest && open.start <= time && time <= open.end)
      mTimes.push_back(time);
  };
  offer(open.start);
  for (const Draft::Block &block : blocks) {
    if (ray.isForward ? block.causesEnd : block.causesStart)
      offer(ray.isForward ? block.span.start : block.span.end);
  }
  offer(open.end);
  if (mTimes.empty())
    return {};
  int rank = mRandom.below(mTimes.size());
  if (mRandom.chance(kShortSpanChance))
    rank = mRandom.below(rank + 1);
  return ray.isForward ? Span{ray.origin, mTimes[rank]} : Span{mTimes[mTimes.size() - 1 - rank], ray.origin};
}

} // namespace tl
