#include "core/solvers/draft/settler.h"

namespace tl {
namespace {

/// With places, a label that goes frees some place of a hundred others. Only so many of them get to respond.
constexpr int kMostBeneficiaries = 4;
/// How often one label may change in a repair with places, before it gives up and hides.
constexpr int kMostChangesInRepair = 12;
/// A shown label responds to time that is freed elsewhere only if that is at least this share of its showing.
constexpr double kLeastFreedShare = 0.8;

} // namespace

Settler::Settler(Draft &draft, const VisitFlags *mayChange)
    : mDraft(draft), mProblem(draft.problem()), mMayChange(mayChange), mIsDisturbed(mProblem.visits.size()) {
  if (mProblem.hasLimit())
    mIndex.emplace(mProblem);
}

inline void Settler::disturb(VisitId visit) {
  if (!mIsDisturbed[visit]) {
    mIsDisturbed[visit] = 1;
    mDisturbed.push_back(visit);
  }
}

void Settler::disturbAll() {
  for (const VisitId visit : mProblem.visits.ids())
    disturb(visit);
}

/// Whether a visit must respond when one of its blocks changes.
inline bool Settler::isDisturbedBy(VisitId visit, Span blockBefore, Span blockAfter) const {
  const Span shown = mDraft.hullOf(visit);
  if (mIsRepairing)
    return !blockBefore.empty() || !shown.empty();
  // Only a block that meets its showing can take a label's cause or its time away.
  if (!shown.empty() && blockBefore.hull(blockAfter).meets(shown))
    return true;
  const bool isRivalChanged = blockBefore == Span::always();
  if (isRivalChanged)
    return true;
  // Elsewhere a new block seldom helps, and nor does a little more time.
  const Time freed = blockBefore.length() - blockBefore.intersection(blockAfter).length();
  return freed > 0 && double(freed) >= kLeastFreedShare * double(shown.length());
}

void Settler::change(VisitId visit, VisitPlan showings) {
  if (showings == mDraft.showingsOf(visit))
    return;
  mDraft.assign(visit, std::move(showings), [&](VisitId other, Span before, Span after) {
    if (isDisturbedBy(other, before, after))
      disturb(other);
  });
  if (!mDraft.tracksBlocks() || mProblem.hasLimit())
    noteWhatWasGivenUp(visit, mDraft.journal().back().before);
}

/// Notes the effects of a change that the draft does not report: those on k, and on neighbours if it tracks
/// no blocks.
void Settler::noteWhatWasGivenUp(VisitId visit, const VisitPlan &before) {
  const VisitPlan &now = mDraft.showingsOf(visit);
  for (const EntryShowing &old : before) {
    const EntryShowing *successor = std::ranges::find_if(now, [&](const EntryShowing &showing) {
      return showing.entry == old.entry && showing.span.overlaps(old.span);
    });
    const Span kept = successor == now.end() ? Span() : successor->span;
    if (successor != now.end() && kept.contains(old.span))
      continue;
    if (mProblem.hasLimit())
      mFreed.push_back(old.span);
    if (mDraft.tracksBlocks())
      continue;
    for (const Span gone : {old.span.before(kept), old.span.after(kept)}) {
      if (!gone.empty())
        disturbAround(visit, {.entry = old.entry, .span = gone});
    }
  }
}

/// Disturbs the labels for which a showing that has gone may have been the witness. Those that it may have
/// kept hidden become beneficiaries.
void Settler::disturbAround(VisitId visit, const EntryShowing &gone) {
  mDraft.addWork(mProblem.links[visit].size());
  for (const Problem::Link &link : mProblem.links[visit]) {
    if (link.span.start >= gone.span.end)
      break;
    const Span near = link.span.intersection(gone.span);
    if (near.empty() || mIsDisturbed[link.other])
      continue;
    const VisitPlan &theirs = mDraft.showingsOf(link.other);
    // The other label could gain the time for which it is hidden, and perhaps spare a return.
    Time hidden = near.length() + (theirs.size() > 1 ? mProblem.rules.returnCost : 0);
    for (const EntryShowing &showing : theirs) {
      hidden -= near.intersection(showing.span).length();
      if (!near.contains(showing.span.start - 1) && !near.contains(showing.span.end))
        continue;
      mProblem.forEachBlocked(visit, link, showing.entry, [&](EntryId entry, Span span) {
        if (entry == gone.entry && (span.end == showing.span.start || span.start == showing.span.end))
          disturb(link.other);
      });
    }
    if (hidden < mProblem.visits[link.other].shortest || !mayChange(link.other))
      continue;
    Time freed = 0;
    mProblem.forEachBlocked(link.other, mProblem.mirrorOf(link), gone.entry, [&](EntryId, Span span) {
      freed = std::max(freed, span.intersection(gone.span).length());
    });
    if (freed > 0)
      mBeneficiaries.push_back({.gain = mProblem.visits[link.other].weight * double(std::min(hidden, freed)),
                                .visit = link.other});
  }
}

/// Draws a few beneficiaries, mostly those that could gain the most.
void Settler::disturbBestBeneficiaries(Random &random) {
  for (Beneficiary &beneficiary : mBeneficiaries)
    beneficiary.gain *= random.unit();
  const int count = std::min(kMostBeneficiaries, int(mBeneficiaries.size()));
  std::partial_sort(mBeneficiaries.begin(), mBeneficiaries.begin() + count, mBeneficiaries.end(),
                    std::greater<>());
  for (int i = 0; i < count; ++i)
    disturb(mBeneficiaries[i].visit);
  mBeneficiaries.clear();
}

/// Disturbs the visits that could be shown where the load has fallen below k.
void Settler::disturbThoseKeptOutByLimit() {
  mBelowLimit.clear();
  Span changed;
  for (const Span freed : mFreed) {
    mDraft.load().appendBelow(mProblem.rules.maxActive, freed, mBelowLimit);
    changed = changed.hull(freed);
  }
  mFreed.clear();
  std::sort(mBelowLimit.begin(), mBelowLimit.end());
  mBelowLimit.erase(std::unique(mBelowLimit.begin(), mBelowLimit.end()), mBelowLimit.end());

  const Model model = mProblem.rules.model;
  for (const Span vacancy : mBelowLimit) {
    if (vacancy.length() < mProblem.rules.minDuration || !mIndex)
      continue;
    const auto consider = [&](VisitId visit) {
      const Span span = mProblem.visits[visit].span;
      const bool mayFitInPart = model == Model::AM3 || (model == Model::AM2 && vacancy.contains(span.start));
      if (vacancy.contains(span) || (mayFitInPart && mDraft.mayBeInterrupted(visit)))
        disturb(visit);
    };
    // A showing that was not possible before must overlap the time that has changed.
    const Span near = vacancy.intersection(changed);
    const std::span<const VisitId> present = mIndex->near(near.start);
    for (const VisitId visit : present) {
      if (mProblem.visits[visit].span.contains(near.start))
        consider(visit);
    }
    const IdRange<VisitId> arriving = mIndex->startingIn(near);
    for (const VisitId visit : arriving)
      consider(visit);
    mDraft.addWork((present.size() + arriving.size()) / 2 + 8);
  }
}

/// Fills `mInTheWay` for new showings of a visit. Returns false if moving those labels cannot make them
/// possible.
bool Settler::findThoseInTheWay(VisitId visit, const VisitPlan &showings) {
  mInTheWay.clear();
  for (const EntryShowing &showing : showings) {
    if (!mProblem.entries[showing.entry].allowed.contains(showing.span))
      return false;
    // Blocks that are not tracked are slow to find, and none can be in the way of a showing that stays.
    if (!mDraft.tracksBlocks() && std::ranges::count(mDraft.showingsOf(visit), showing) > 0)
      continue;
    for (const Draft::Block &block : mDraft.blocksOf(showing.entry)) {
      if (block.span.overlaps(showing.span) && std::ranges::count(mInTheWay, block.other) == 0)
        mInTheWay.push_back(block.other);
    }
  }
  for (const VisitId rival : mProblem.rivals[visit]) {
    if (mDraft.hullOf(rival).grown(mProblem.pause()).overlaps(showings.hull()))
      mInTheWay.push_back(rival);
  }
  return std::ranges::all_of(mInTheWay, [&](VisitId other) { return mayChange(other); });
}

bool Settler::force(VisitId visit, const VisitPlan &showings, Random &random) {
  if (!mDraft.keepsDemands(visit, showings) || !findThoseInTheWay(visit, showings))
    return false;
  change(visit, showings);
  disturb(visit);
  // The labels in the way respond in a random order.
  for (std::size_t left = mInTheWay.size(); left > 0; --left) {
    std::swap(mInTheWay[random.below(left)], mInTheWay[left - 1]);
    const VisitId other = mInTheWay[left - 1];
    const bool isNeeded = mDraft.isNeeded(other);
    change(other, mDraft.bestResponse(other).showings);
    if (isNeeded && mDraft.showingsOf(other).empty())
      return false;
  }
  const auto fitsUnderLimit = [&](const EntryShowing &showing) {
    return restoreLimit(visit, showing.span, random);
  };
  return !mProblem.hasLimit() || std::ranges::all_of(showings, fitsUnderLimit);
}

/// Chooses one of the labels that are shown at an instant, to make way for a forced showing. It is mostly a
/// light label that lies within that showing, but any can be hit. Returns none if all are needed.
VisitId Settler::chooseLabelToHide(VisitId forced, Span shown, Time instant, Random &random) {
  const std::span<const VisitId> present = mIndex ? mIndex->near(instant) : std::span<const VisitId>();
  mDraft.addWork(present.size() / 3);
  const auto holdsInstant = [&](const EntryShowing &showing) { return showing.span.contains(instant); };
  VisitId chosen = VisitId::none();
  double cheapest = HUGE_VAL;
  for (const VisitId other : present) {
    const Span hull = mDraft.hullOf(other);
    if (other == forced || !hull.contains(instant) || mDraft.isNeeded(other) ||
        std::ranges::none_of(mDraft.showingsOf(other), holdsInstant))
      continue;
    const double inside = double(hull.intersection(shown).length());
    const double cost =
        mProblem.visits[other].weight * std::sqrt(double(hull.length()) / inside) * (0.2 + random.unit());
    if (chosen.isNone() || cost < cheapest) {
      cheapest = cost;
      chosen = other;
    }
  }
  return chosen;
}

/// Hides other labels until k holds throughout a forced showing. Returns false if too few may be hidden.
bool Settler::restoreLimit(VisitId forced, Span shown, Random &random) {
  for (;;) {
    const Time overfull = mDraft.load().firstReaching(mProblem.rules.maxActive + 1, shown);
    if (overfull == kNever)
      return true;
    const VisitId hidden = chooseLabelToHide(forced, shown, overfull, random);
    if (hidden.isNone())
      return false;
    change(hidden, {});
    disturb(hidden);
  }
}

/// Makes an offer for each disturbed visit that wants to change. Returns false if a label that may not change
/// has become invalid, or if one that is needed has no valid showing left.
bool Settler::collectOffers(Random &random, VisitId movesLast, double noise) {
  if (!mFreed.empty())
    disturbThoseKeptOutByLimit();
  if (!mBeneficiaries.empty())
    disturbBestBeneficiaries(random);
  for (const VisitId visit : mDisturbed) {
    mIsDisturbed[visit] = 0;
    Draft::BestResponse best = mDraft.bestResponse(visit);
    if (!best.currentIsValid && (!mayChange(visit) || (best.showings.empty() && mDraft.isNeeded(visit))))
      return false;
    if (best.showings == mDraft.showingsOf(visit) || !mayChange(visit))
      continue;
    const double gain =
        mProblem.score(visit, best.showings) - mProblem.score(visit, mDraft.showingsOf(visit));
    const double priority = visit == movesLast ? -HUGE_VAL : gain * (1 - noise * random.unit());
    mOffers.push_back({.priority = priority,
                       .visit = visit,
                       .showings = std::move(best.showings),
                       .journalSize = mDraft.journal().size()});
    std::push_heap(mOffers.begin(), mOffers.end());
  }
  mDraft.addWork(mOffers.size() / 4);
  mDisturbed.clear();
  return true;
}

/// Takes the best offer again and again. Returns false if that has not come to an end after so many steps.
bool Settler::settleWithin(std::size_t steps, Random &random, VisitId movesLast, double noise) {
  while (collectOffers(random, movesLast, noise)) {
    if (mOffers.empty())
      return true;
    std::pop_heap(mOffers.begin(), mOffers.end());
    const Offer offer = std::move(mOffers.back());
    mOffers.pop_back();
    const VisitId visit = offer.visit;
    // The dynamic program is slow, so its result is used again if nothing has changed since.
    const bool isReusable = !mDraft.tracksBlocks() && offer.journalSize == mDraft.journal().size();
    VisitPlan showings = isReusable ? offer.showings : mDraft.bestResponse(visit).showings;
    if (showings == mDraft.showingsOf(visit))
      continue;
    if (showings != offer.showings) {
      // The offer is out of date, so the visit queues again with its new gain.
      disturb(visit);
      continue;
    }
    if (!mChangesLeft.empty() && --mChangesLeft[visit] < 0) {
      if (!mDraft.isNeeded(visit))
        change(visit, {});
      continue;
    }
    if (steps == 0)
      break;
    --steps;
    change(visit, std::move(showings));
  }
  forget();
  return false;
}

bool Settler::settle(Random &random, VisitId movesLast, double noise) {
  const std::size_t mostSteps = 60 + 2 * mDraft.journal().size();
  return settleWithin(mostSteps, random, movesLast, noise);
}

void Settler::forget() {
  for (const VisitId visit : mDisturbed)
    mIsDisturbed[visit] = 0;
  mDisturbed.clear();
  mBeneficiaries.clear();
  mOffers.clear();
  mFreed.clear();
}

void Settler::abandon() {
  forget();
  mDraft.rollBack();
}

void Settler::fill() {
  // A new showing may be the witness that another label lacked, so this goes on until a pass adds nothing.
  std::vector<std::pair<double, VisitId>> bestFirst;
  do {
    bestFirst.clear();
    for (const VisitId visit : mProblem.visits.ids()) {
      if (!mDraft.showingsOf(visit).empty())
        continue;
      const VisitPlan showings = mDraft.bestResponse(visit).showings;
      if (!showings.empty())
        bestFirst.emplace_back(-mProblem.score(visit, showings), visit);
    }
    std::ranges::sort(bestFirst);
    for (const auto &[negatedScore, visit] : bestFirst)
      mDraft.assign(visit, mDraft.bestResponse(visit).showings);
  } while (!bestFirst.empty());
  mDraft.commit();
}

/// Hides invalid labels until none is left. Unlike settling, this always ends.
void Settler::hideInvalid() {
  disturbAll();
  while (!mDisturbed.empty()) {
    const VisitId visit = mDisturbed.back();
    mDisturbed.pop_back();
    mIsDisturbed[visit] = 0;
    if (!mDraft.bestResponse(visit).currentIsValid)
      change(visit, {});
  }
  forget();
}

void Settler::repair() {
  // Pins go first, as they never stand in each other's way.
  for (const VisitId visit : mProblem.visits.ids()) {
    if (mProblem.visits[visit].pinned && mDraft.showingsOf(visit).empty())
      mDraft.assign(visit, mDraft.bestResponse(visit).showings);
  }
  mIsRepairing = true;
  disturbAll();
  // With places, a few labels usually chase each other. These give up and hide, since hiding all that are
  // invalid would take the witnesses of ever more others away.
  if (!mDraft.tracksBlocks())
    mChangesLeft.assign(mProblem.visits.size(), kMostChangesInRepair);
  Random random(0);
  const std::size_t mostSteps = 20 * mProblem.visits.size() + 100;
  const bool isSettled = settleWithin(mostSteps, random, VisitId::none(), 0);
  mChangesLeft.clear();
  if (!isSettled)
    hideInvalid();
  mIsRepairing = false;
  mDraft.commit();
}

} // namespace tl
