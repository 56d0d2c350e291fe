// A visit's best response where it has places or may return. A showing can end only where a free span does,
// so a dynamic program goes through the free spans of all places in the order of their ends.

#include "core/solvers/draft/draft.h"

namespace tl {
namespace {

/// Whether the activity model lets a showing end with this part of its entry.
bool fitsModel(Span part, Span whole, Model model) {
  if (model == Model::AM1)
    return part == whole;
  return model == Model::AM3 || part.start == whole.start;
}

} // namespace

/// Returns when the pause after the visit's earlier rivals is over, if that is a cause for a start, and else
/// -kNever.
Time Draft::endOfRivalsPause(VisitId visit) const {
  Time pauseEnd = -kNever;
  for (const VisitId rival : mProblem->rivals[visit]) {
    if (rival < visit && !mHulls[rival].empty() && mProblem->mayReturn(visit))
      pauseEnd = std::max(pauseEnd, mHulls[rival].end + mProblem->pause());
  }
  return pauseEnd;
}

/// Makes an ending of each free span with which a showing may end.
void Draft::listEndings(VisitId visit) {
  findFreeSpans(visit);
  const IdRange<EntryId> entries = mProblem->entriesOf(visit);
  const Model model = mProblem->modelOf(visit);
  mEndings.clear();
  for (const EntryId entry : entries) {
    for (const FreeSpan &free : mFreeSpans[entry - entries.first]) {
      if (free.hasEndCause && fitsModel(free.span, mProblem->entries[entry].span, model))
        mEndings.push_back({.free = free, .entry = entry});
    }
  }
  if (mProblem->mayReturn(visit))
    std::ranges::sort(mEndings, {}, [](const Ending &ending) {
      return std::pair(ending.free.span.end, int(ending.entry));
    });
  mWork += 8 * std::int64_t(mEndings.size()) + 4 * std::int64_t(entries.size());
}

/// Finds the best sequence for each ending, from those of the earlier endings.
void Draft::scoreEndings(VisitId visit, Time pauseEnd) {
  const Problem &problem = *mProblem;
  const Problem::Visit &own = problem.visits[visit];
  const bool mayReturn = problem.mayReturn(visit);
  const Time pause = problem.pause();
  const double returnCost = problem.returnCost(visit);
  const std::vector<const Problem::Demand *> demands = demandsRelyingOn(visit);
  // To meet a demand is worth more than all else that a sequence can gain or lose.
  const double mostCostOfShowing = returnCost + 2 * problem.changeCost(visit);
  const double bonusForDemand =
      3 * own.weight * double(own.span.length()) + mostCostOfShowing * double(demands.size());
  // A pin is shown even if it earns nothing.
  const double scoreIfHidden = own.pinned ? -1 : 0;

  for (int i = 0; i < int(mEndings.size()); ++i) {
    Ending &ending = mEndings[i];
    const Span free = ending.free.span;
    ending.score = -HUGE_VAL;
    const auto offer = [&](Time start, int before) {
      const Span span{start, free.end};
      double score =
          problem.score(ending.entry, span) + (before < 0 ? 0 : mEndings[before].score - returnCost);
      for (const Problem::Demand *demand : demands) {
        if (demand->isMetBy(EntryShowing{.entry = ending.entry, .span = span}))
          score += bonusForDemand;
      }
      const bool isLongEnough = own.pinned || span.length() >= own.shortest;
      if (score > ending.score && isLongEnough && admits(ending.entry, span)) {
        ending.start = start;
        ending.before = before;
        ending.score = score;
      }
    };

    // The showing may be the visit's first.
    if (pauseEnd >= free.start || ending.free.hasStartCause)
      offer(std::max(pauseEnd, free.start), -1);
    // It may start just when the pause after an earlier showing ends, if that is within the free span.
    int before = mayReturn ? i - 1 : -1;
    for (; before >= 0 && mEndings[before].free.span.end + pause >= free.start; --before) {
      const Time start = mEndings[before].free.span.end + pause;
      if (start < free.end && mEndings[before].score > 0)
        offer(start, before);
    }
    // Or it takes the whole free span, after the best sequence whose pause is over by then.
    if (before >= 0 && ending.free.hasStartCause && mEndings[before].bestSoFar >= 0)
      offer(free.start, mEndings[before].bestSoFar);

    const int best = i > 0 ? mEndings[i - 1].bestSoFar : -1;
    const double bestScore = best >= 0 ? mEndings[best].score : scoreIfHidden;
    ending.bestSoFar = ending.score > bestScore ? i : best;
  }
}

/// Judges the visit's showings by the endings that were just listed.
bool Draft::areCurrentShowingsValid(VisitId visit, Time pauseEnd) const {
  const bool isPinned = mProblem->visits[visit].pinned;
  for (const EntryShowing &showing : mPlan[visit]) {
    const Span span = showing.span;
    const auto fits = [&](const Ending &ending) {
      const FreeSpan &free = ending.free;
      const bool hasStartCause =
          span.start == pauseEnd || (span.start == free.span.start && free.hasStartCause);
      return ending.entry == showing.entry && free.span.end == span.end && free.span.start <= span.start &&
             hasStartCause;
    };
    // A showing that starts when a pause ends can be shorter than its free span.
    const bool isTooShort = span.length() < mProblem->visits[visit].shortest && !isPinned;
    if (isTooShort || std::ranges::none_of(mEndings, fits) || !admits(showing.entry, span))
      return false;
    pauseEnd = span.end + mProblem->pause();
  }
  return !mPlan[visit].empty() || !isPinned;
}

/// Whether the visit's showings, which are valid, should stay although the dynamic program has found others.
bool Draft::prefersCurrentTo(VisitId visit, const VisitPlan &best) const {
  const VisitPlan &current = mPlan[visit];
  const bool isAsInPreviousPlan =
      !mProblem->previous.empty() && !current.empty() && current == mProblem->previous[visit].showings;
  if (isAsInPreviousPlan)
    return true;
  if (mProblem->score(visit, current) < mProblem->score(visit, best))
    return false;
  // A showing that earns nothing is no better than none, unless it is needed.
  return !best.empty() || mProblem->worth(current) > 0 || isNeeded(visit);
}

Draft::BestResponse Draft::bestSequence(VisitId visit) {
  const Time pauseEnd = endOfRivalsPause(visit);
  listEndings(visit);
  scoreEndings(visit, pauseEnd);
  BestResponse best{.showings = {}, .currentIsValid = areCurrentShowingsValid(visit, pauseEnd)};
  const int last = mEndings.empty() ? -1 : mEndings.back().bestSoFar;
  for (int i = last; i >= 0; i = mEndings[i].before)
    best.showings.add({.entry = mEndings[i].entry, .span = {mEndings[i].start, mEndings[i].free.span.end}});

  if (!keepsDemands(visit, best.showings))
    best.showings = best.currentIsValid ? mPlan[visit] : VisitPlan();
  else if (best.currentIsValid && best.showings != mPlan[visit] && prefersCurrentTo(visit, best.showings))
    best.showings = mPlan[visit];
  return best;
}

} // namespace tl
