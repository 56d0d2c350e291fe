#include "core/solvers/problem/settler.h"

#include <limits>

namespace tl {

namespace {

/// With places, a label that goes frees some place of a hundred others. So many of them look again.
constexpr int kHopefuls = 4;
/// Of a label in one repair.
constexpr int kMostChanges = 12;
/// A shown label looks at new room elsewhere only if that is this share of its showing.
constexpr double kLeastFreed = 0.8;

} // namespace

Settler::Settler(Draft &draft, const std::vector<char> *free)
    : mDraft(draft), mProblem(draft.problem()), mFree(free), mIsDisturbed(mProblem.visits.size()) {
  if (mProblem.rules.maxActive > 0)
    mIndex.emplace(mProblem);
}

inline void Settler::disturb(int visit) {
  if (!mIsDisturbed[visit]) {
    mIsDisturbed[visit] = 1;
    mDisturbed.push_back(visit);
  }
}

/// Those that it may have been a witness for must look again. Those that it kept hidden may.
void Settler::disturbAround(int visit, const Showing &gone) {
  const Problem::Link *links = mProblem.links.items().data();
  mDraft.addWork(mProblem.links[visit].size());
  for (const Problem::Link &link : mProblem.links[visit]) {
    if (link.span.start >= gone.span.end)
      break;
    const Span near = link.span.intersection(gone.span);
    if (near.empty() || mIsDisturbed[link.other])
      continue;
    const Course &course = mDraft.course(link.other);
    Time hidden = near.length() + (course.size() > 1 ? mProblem.rules.returnCost : 0);
    for (const Showing &showing : course) {
      hidden -= near.intersection(showing.span).length();
      if (!near.contains(showing.span.start - 1) && !near.contains(showing.span.end))
        continue;
      mProblem.forEachBlocked(visit, link, showing.presence, [&](int entry, Span span) {
        if (entry == gone.presence && (span.end == showing.span.start || span.start == showing.span.end))
          disturb(link.other);
      });
    }
    if (hidden < mProblem.rules.minDuration || !isFree(link.other))
      continue;
    Time freed = 0;
    mProblem.forEachBlocked(link.other, links[link.mirror], gone.presence, [&](int, Span span) {
      freed = std::max(freed, span.intersection(gone.span).length());
    });
    if (freed > 0)
      mHopefuls.emplace_back(mProblem.visits[link.other].weight * double(std::min(hidden, freed)),
                             link.other);
  }
}

void Settler::wakeHopefuls(Random &random) {
  for (auto &hopeful : mHopefuls)
    hopeful.first *= random.unit();
  const auto last = mHopefuls.begin() + std::min<std::ptrdiff_t>(kHopefuls, std::ssize(mHopefuls));
  std::partial_sort(mHopefuls.begin(), last, mHopefuls.end(), std::greater<>());
  std::for_each(mHopefuls.begin(), last, [&](auto &hopeful) { disturb(hopeful.second); });
  mHopefuls.clear();
}

void Settler::change(int visit, Course course) {
  if (course == mDraft.course(visit))
    return;
  mDraft.assign(visit, std::move(course), [&](int other, Span before, Span after) {
    // Only a block at its showing can take a label's cause or room away. Elsewhere a new one seldom helps,
    // and nor does a little room, so only a repair looks at those.
    const Span shown = mDraft.activity(other);
    const Time freed = before.length() - before.intersection(after).length();
    if (mIsRepairing ? !before.empty() || !shown.empty()
                     : (!shown.empty() && before.hull(after).meets(shown)) || before == Span::always() ||
                           (freed > 0 && double(freed) >= kLeastFreed * double(shown.length())))
      disturb(other);
  });
  if (mProblem.isPlain && mProblem.rules.maxActive == 0)
    return;
  for (const Showing &old : mDraft.journal().back().second) {
    const Course &now = mDraft.course(visit);
    const Showing *kept = std::ranges::find_if(
        now, [&](auto &s) { return s.presence == old.presence && s.span.overlaps(old.span); });
    if (kept != now.end() && kept->span.contains(old.span))
      continue;
    if (mProblem.rules.maxActive > 0)
      mFreed.push_back(old.span);
    const Span still = kept == now.end() ? Span{} : kept->span;
    for (const Span gone : {old.span.before(still), old.span.after(still)}) {
      if (!mProblem.isPlain && !gone.empty())
        disturbAround(visit, {old.presence, gone});
    }
  }
}

bool Settler::force(int visit, const Course &course, Random &random) {
  if (!mDraft.keepsDuties(visit, course))
    return false;
  mInTheWay.clear();
  for (const Showing &showing : course) {
    if (!mProblem.entries[showing.presence].allowed.contains(showing.span))
      return false;
    if (!mProblem.isPlain && std::ranges::count(mDraft.course(visit), showing) > 0)
      continue;
    for (const Draft::Block &block : mDraft.blocksOf(showing.presence)) {
      if (block.span.overlaps(showing.span) && std::ranges::count(mInTheWay, block.other) == 0)
        mInTheWay.push_back(block.other);
    }
  }
  for (const int rival : mProblem.rivals[visit]) {
    if (mDraft.activity(rival).grown(mProblem.rules.minHidden).overlaps(course.hull()))
      mInTheWay.push_back(rival);
  }
  if (!std::ranges::all_of(mInTheWay, [&](int other) { return isFree(other); }))
    return false;
  change(visit, course);
  disturb(visit);
  for (std::size_t left = mInTheWay.size(); left > 0; --left) {
    std::swap(mInTheWay[random.below(left)], mInTheWay[left - 1]);
    const int other = mInTheWay[left - 1];
    const bool isNeeded = mDraft.isNeeded(other);
    change(other, mDraft.bestCourse(other).course);
    if (isNeeded && mDraft.course(other).empty())
      return false;
  }
  return mProblem.rules.maxActive == 0 || std::ranges::all_of(course, [&](const Showing &showing) {
           return makeRoomUnderLimit(visit, showing.span, random);
         });
}

bool Settler::makeRoomUnderLimit(int visit, Span stretch, Random &random) {
  const int over = mProblem.rules.maxActive + 1;
  for (Time at = mDraft.load().firstReaching(over, stretch); at != kNever && mIndex;
       at = mDraft.load().firstReaching(over, stretch)) {
    int victim = -1;
    double cheapest = std::numeric_limits<double>::infinity();
    const auto present = mIndex->near(at);
    mDraft.addWork(present.size() / 3);
    for (const int other : present) {
      const Span shown = mDraft.activity(other);
      if (other == visit || !shown.contains(at) || mDraft.isNeeded(other) ||
          std::ranges::none_of(mDraft.course(other),
                               [&](const Showing &showing) { return showing.span.contains(at); }))
        continue;
      // Mostly a light label that lies within the stretch, but any can be hit.
      const double inside = double(shown.intersection(stretch).length());
      const double cost =
          mProblem.visits[other].weight * std::sqrt(double(shown.length()) / inside) * (0.2 + random.unit());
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
    if (window.length() < mProblem.rules.minDuration || !mIndex)
      continue;
    // An activity that gains from the room overlaps `near`. Only in AM3 may its presence start before the
    // window.
    const Span near = window.intersection(changed);
    const auto consider = [&](int p) {
      const Span span = mProblem.visits[p].span;
      if (window.contains(span) ||
          (model != Model::AM1 && (model == Model::AM3 || window.contains(span.start)) &&
           mDraft.isInterrupted(p)))
        disturb(p);
    };
    const auto present = mIndex->near(near.start);
    for (const int p : present) {
      if (mProblem.visits[p].span.contains(near.start))
        consider(p);
    }
    const int first = mIndex->firstFrom(near.start);
    int p = first;
    for (; p < mProblem.visitCount() && near.contains(mProblem.visits[p].span.start); ++p)
      consider(p);
    mDraft.addWork((present.size() + p - first) / 2 + 8);
  }
}

/// False if a label that may not change has lost a cause, or one that is needed its place.
bool Settler::collectOffers(Random &random, int last, double noise) {
  if (!mFreed.empty())
    offerFreedRoom();
  if (!mHopefuls.empty())
    wakeHopefuls(random);
  for (const int visit : mDisturbed) {
    mIsDisturbed[visit] = 0;
    auto [course, currentIsValid] = mDraft.bestCourse(visit);
    if (!currentIsValid && (!isFree(visit) || (course.empty() && mDraft.isNeeded(visit))))
      return false;
    if (course == mDraft.course(visit) || !isFree(visit))
      continue;
    const double gain = mProblem.appeal(visit, course) - mProblem.appeal(visit, mDraft.course(visit));
    const double priority =
        visit == last ? -std::numeric_limits<double>::infinity() : gain * (1 - noise * random.unit());
    mOffers.push_back({priority, visit, std::move(course), mDraft.journal().size()});
    std::push_heap(mOffers.begin(), mOffers.end());
  }
  mDraft.addWork(mOffers.size() / 4);
  mDisturbed.clear();
  return true;
}

bool Settler::settleWithin(std::size_t steps, Random &random, int last, double noise) {
  while (collectOffers(random, last, noise)) {
    if (mOffers.empty())
      return true;
    std::pop_heap(mOffers.begin(), mOffers.end());
    const Offer offer = std::move(mOffers.back());
    mOffers.pop_back();
    const bool isFresh = !mProblem.isPlain && offer.changes == mDraft.journal().size();
    Course course = isFresh ? offer.course : mDraft.bestCourse(offer.visit).course;
    if (course == mDraft.course(offer.visit))
      continue;
    if (course != offer.course)
      disturb(offer.visit);
    else if (!mChangesLeft.empty() && mChangesLeft[offer.visit]-- <= 0)
      change(offer.visit, mDraft.isNeeded(offer.visit) ? mDraft.course(offer.visit) : Course());
    else if (steps-- > 0)
      change(offer.visit, std::move(course));
    else
      break;
  }
  forget();
  return false;
}

bool Settler::settle(Random &random, int last, double noise) {
  return settleWithin(60 + 2 * mDraft.journal().size(), random, last, noise);
}

void Settler::forget() {
  for (const int p : mDisturbed)
    mIsDisturbed[p] = 0;
  mDisturbed.clear();
  mHopefuls.clear();
  mOffers.clear();
  mFreed.clear();
}

void Settler::fill() {
  std::vector<std::pair<double, int>> hopefuls;
  do {
    hopefuls.clear();
    for (int visit = 0; visit < mProblem.visitCount(); ++visit) {
      if (const Course course = mDraft.course(visit).empty() ? mDraft.bestCourse(visit).course : Course();
          !course.empty())
        hopefuls.emplace_back(-mProblem.appeal(visit, course), visit);
    }
    std::ranges::sort(hopefuls);
    for (const auto &[rank, visit] : hopefuls)
      mDraft.assign(visit, mDraft.bestCourse(visit).course);
    // A new showing may be the witness that another lacked.
  } while (!hopefuls.empty());
  mDraft.commit();
}

void Settler::repair() {
  const auto disturbAll = [&] {
    for (int p = 0; p < mProblem.visitCount(); ++p)
      disturb(p);
  };
  // Pins never stand in each other's way.
  for (int visit = 0; visit < mProblem.visitCount(); ++visit) {
    if (mProblem.visits[visit].pinned && mDraft.course(visit).empty())
      mDraft.assign(visit, mDraft.bestCourse(visit).course);
  }
  Random random(0);
  mIsRepairing = true;
  disturbAll();
  // With places, a few labels usually chase each other. They give up and hide, since hiding all that are
  // invalid would take the witnesses of ever more others away.
  mChangesLeft.assign(mProblem.isPlain ? 0 : mProblem.visits.size(), kMostChanges);
  const bool isSettled = settleWithin(20 * mProblem.visits.size() + 100, random, -1, 0);
  mChangesLeft.clear();
  if (!isSettled) {
    // Labels chase each other in a cycle. Hiding the invalid ones always ends.
    disturbAll();
    while (!mDisturbed.empty()) {
      const int p = mDisturbed.back();
      mDisturbed.pop_back();
      mIsDisturbed[p] = 0;
      if (!mDraft.bestCourse(p).currentIsValid)
        change(p, {});
    }
    forget();
  }
  mIsRepairing = false;
  mDraft.commit();
}

} // namespace tl
