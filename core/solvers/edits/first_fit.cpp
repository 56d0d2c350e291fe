#include "core/solvers/edits/first_fit.h"

#include "core/solvers/edits/visit_conflicts.h"

namespace tl {

FirstFit::FirstFit(const Instance &instance, const Rules &rules, const Showings &valid)
    : mInstance(instance), mRules(rules), mConflicts(conflictsByVisit(instance)),
      mShown(instance.visits().size()), mIsClosed(instance.size()) {
  for (const Showing &showing : valid)
    mShown[instance.visitOf(showing.presence)].push_back(showing);
}

bool FirstFit::isShownDuring(int presence, Span span) const {
  return std::ranges::any_of(mShown[mInstance.visitOf(presence)], [&](const Showing &showing) {
    return showing.presence == presence && showing.span.overlaps(span);
  });
}

bool FirstFit::isMet(const Demand &demand) const {
  return std::ranges::any_of(demand.presences, [&](int presence) {
    return std::ranges::any_of(mShown[mInstance.visitOf(presence)], [&](const Showing &showing) {
      return showing.presence == presence && showing.span.contains(demand.span);
    });
  });
}

/// This counts all showings that overlap the span as if they were shown together, which errs on the safe
/// side.
bool FirstFit::staysWithinLimit(Span span) const {
  if (mRules.maxActive == 0)
    return true;
  std::ptrdiff_t others = 0;
  for (const Showings &ofVisit : mShown)
    others +=
        std::ranges::count_if(ofVisit, [&](const Showing &showing) { return showing.span.overlaps(span); });
  return others < mRules.maxActive;
}

bool FirstFit::isFree(int presence) const {
  const Presence &own = mInstance.presences()[presence];
  const int visit = mInstance.visitOf(presence);
  if (mIsClosed[presence] || !mInstance.obstructionsOf(presence).empty() ||
      own.span.length() < shortestShowingIn(mInstance, presence, mRules) || !mShown[visit].empty())
    return false;
  const auto leavesNoPause = [&](const Showing &showing) {
    return showing.span.overlaps(own.span.grown(mRules.pause()));
  };
  for (const int other : mInstance.visitsOfStreet(own.label)) {
    if (std::ranges::any_of(mShown[other], leavesNoPause))
      return false;
  }
  bool overlaps = false;
  for (const int conflict : mConflicts[visit]) {
    const Conflict &between = mInstance.conflicts()[conflict];
    if (overlaps || mShown[between.a == visit ? between.b : between.a].empty())
      continue;
    mInstance.forEachOverlap(conflict, [&](int a, int b, Span span) {
      overlaps =
          overlaps || (a == presence && isShownDuring(b, span)) || (b == presence && isShownDuring(a, span));
    });
  }
  return !overlaps && staysWithinLimit(own.span);
}

bool FirstFit::tryToAdd(const EditEffect &effect) {
  for (const auto &[presence, closure] : effect.closures) {
    if (mInstance.presences()[presence].pinned || isShownDuring(presence, closure.span))
      return false;
  }
  std::vector<int> visitsShown;
  for (const Demand &demand : effect.demands) {
    if (isMet(demand))
      continue;
    const auto free = std::ranges::find_if(demand.presences, [&](int presence) { return isFree(presence); });
    if (free == demand.presences.end()) {
      for (const int visit : visitsShown)
        mShown[visit].clear();
      return false;
    }
    visitsShown.push_back(mInstance.visitOf(*free));
    mShown[visitsShown.back()].push_back({.presence = *free, .span = mInstance.presences()[*free].span});
  }
  for (const auto &[presence, closure] : effect.closures)
    mIsClosed[presence] = true;
  return true;
}

Showings FirstFit::showings() const {
  Showings all;
  for (const Showings &ofVisit : mShown)
    all.insert(all.end(), ofVisit.begin(), ofVisit.end());
  std::ranges::sort(all);
  return all;
}

} // namespace tl
