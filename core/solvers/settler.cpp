#include "core/solvers/settler.h"

#include <limits>

namespace tl {

Settler::Settler(Draft &draft)
    : mDraft(draft), mProblem(draft.problem()), mIndex(mProblem), mIsDisturbed(mProblem.entries.size()) {}

inline void Settler::disturb(int presence) {
  if (!mIsDisturbed[presence]) {
    mIsDisturbed[presence] = 1;
    mDisturbed.push_back(presence);
  }
}

void Settler::change(int presence, Span activity) {
  const Span old = mDraft.activity(presence);
  if (activity == old)
    return;
  // A new block seldom helps a hidden label, so only shown labels look at one.
  mDraft.assign(presence, activity, [&](int other, bool freed) {
    if (freed || !mDraft.activity(other).empty())
      disturb(other);
  });
  if (mProblem.rules.maxActive > 0 && !activity.contains(old))
    mFreed.push_back(old);
}

bool Settler::force(int presence, Span stretch, Random &random) {
  if (!mProblem.entries[presence].allowed.contains(stretch))
    return false;
  mInTheWay.clear();
  for (const Draft::Block &block : mDraft.blocksOf(presence)) {
    if (block.span.overlaps(stretch) &&
        std::find(mInTheWay.begin(), mInTheWay.end(), block.other) == mInTheWay.end())
      mInTheWay.push_back(block.other);
  }
  for (const int rival : mProblem.rivals[presence]) {
    if (mDraft.activity(rival).grown(mProblem.rules.minHidden).overlaps(stretch))
      mInTheWay.push_back(rival);
  }
  change(presence, stretch);
  disturb(presence);
  for (std::size_t left = mInTheWay.size(); left > 0; --left) {
    std::swap(mInTheWay[random.below(left)], mInTheWay[left - 1]);
    change(mInTheWay[left - 1], mDraft.bestGap(mInTheWay[left - 1]).span);
  }
  return mProblem.rules.maxActive == 0 || makeRoomUnderLimit(presence, random);
}

bool Settler::makeRoomUnderLimit(int presence, Random &random) {
  const Span stretch = mDraft.activity(presence);
  const int over = mProblem.rules.maxActive + 1;
  for (Time at = mDraft.load().firstReaching(over, stretch); at != kNever;
       at = mDraft.load().firstReaching(over, stretch)) {
    int victim = -1;
    double cheapest = std::numeric_limits<double>::infinity();
    const auto present = mIndex.near(at);
    mDraft.addWork(present.size() / 3);
    for (const int other : present) {
      const Span shown = mDraft.activity(other);
      if (other == presence || !shown.contains(at))
        continue;
      // Mostly a light label that lies within the stretch, but any can be hit.
      const double inside = double(shown.intersection(stretch).length());
      const double cost =
          mProblem.entries[other].weight * std::sqrt(double(shown.length()) / inside) * (0.2 + random.unit());
      if (victim < 0 || cost < cheapest) {
        cheapest = cost;
        victim = other;
      }
    }
    if (victim < 0)
      return false;
    change(victim, {});
    disturb(victim);
  }
  return true;
}

void Settler::offerFreedRoom() {
  mWindows.clear();
  for (const Span freed : mFreed)
    mDraft.load().appendBelow(mProblem.rules.maxActive, freed, mWindows);
  std::sort(mWindows.begin(), mWindows.end());
  mWindows.erase(std::unique(mWindows.begin(), mWindows.end()), mWindows.end());

  Span changed;
  for (const Span freed : mFreed)
    changed = changed.hull(freed);
  mFreed.clear();
  const Model model = mProblem.rules.model;
  for (const Span window : mWindows) {
    if (window.length() < mProblem.rules.minDuration)
      continue;
    // An activity that gains from the room overlaps `near`. Only in AM3 may its presence start before the
    // window.
    const Span near = window.intersection(changed);
    const auto consider = [&](int p) {
      const Span span = mProblem.entries[p].span;
      if (window.contains(span) ||
          (model != Model::AM1 && (model == Model::AM3 || window.contains(span.start)) &&
           mDraft.isInterrupted(p)))
        disturb(p);
    };
    const auto present = mIndex.near(near.start);
    for (const int p : present) {
      if (mProblem.entries[p].span.contains(near.start))
        consider(p);
    }
    const int first = mIndex.firstFrom(near.start);
    int p = first;
    for (; p < mProblem.size() && near.contains(mProblem.entries[p].span.start); ++p)
      consider(p);
    mDraft.addWork((present.size() + p - first) / 2 + 8);
  }
}

void Settler::collectOffers(Random &random, int last, double noise) {
  if (!mFreed.empty())
    offerFreedRoom();
  for (const int p : mDisturbed) {
    mIsDisturbed[p] = 0;
    const Span gap = mDraft.bestGap(p).span;
    if (gap == mDraft.activity(p))
      continue;
    const double gain = mProblem.worth(p, gap) - mProblem.worth(p, mDraft.activity(p));
    const double priority =
        p == last ? -std::numeric_limits<double>::infinity() : gain * (1 - noise * random.unit());
    mOffers.push_back({priority, p, gap});
    std::push_heap(mOffers.begin(), mOffers.end());
  }
  mDraft.addWork(mOffers.size() / 4);
  mDisturbed.clear();
}

bool Settler::settleWithin(std::size_t steps, Random &random, int last, double noise) {
  for (collectOffers(random, last, noise); !mOffers.empty(); collectOffers(random, last, noise)) {
    std::pop_heap(mOffers.begin(), mOffers.end());
    const Offer offer = mOffers.back();
    mOffers.pop_back();
    const Span gap = mDraft.bestGap(offer.presence).span;
    if (gap == mDraft.activity(offer.presence))
      continue;
    if (gap != offer.gap) {
      disturb(offer.presence);
    } else if (steps-- > 0) {
      change(offer.presence, gap);
    } else {
      forget();
      return false;
    }
  }
  return true;
}

bool Settler::settle(Random &random, int last, double noise) {
  return settleWithin(60 + 2 * mDraft.journal().size(), random, last, noise);
}

void Settler::forget() {
  for (const int p : mDisturbed)
    mIsDisturbed[p] = 0;
  mDisturbed.clear();
  mOffers.clear();
  mFreed.clear();
}

void Settler::repair() {
  const auto disturbAll = [&] {
    for (int p = 0; p < mProblem.size(); ++p)
      disturb(p);
  };
  Random unused(0);
  disturbAll();
  if (!settleWithin(20 * mProblem.entries.size() + 100, unused, -1, 0)) {
    // Labels chase each other in a cycle. Hiding the invalid ones always ends.
    disturbAll();
    while (!mDisturbed.empty()) {
      const int p = mDisturbed.back();
      mDisturbed.pop_back();
      mIsDisturbed[p] = 0;
      if (!mDraft.bestGap(p).currentIsValid)
        change(p, {});
    }
    forget();
  }
  mDraft.commit();
}

} // namespace tl
