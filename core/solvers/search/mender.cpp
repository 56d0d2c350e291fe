#include "core/solvers/search/mender.h"

#include "core/solvers/search/recombine.h"

#include <numeric>

namespace tl {
namespace {

/// The share by which gains are blurred when disturbed labels take turns, so that the tries differ.
constexpr double kMendingNoise = 0.3;
/// A change far from the fault costs as much as so many near ones, since nobody would look for it there.
constexpr double kCostOfFarChange = 20;
/// To meet a soft demand wholly is worth changing so many other labels.
constexpr double kChangesForSoftDemand = 5;
/// The tries for each demand that a search has left unmet. Few are enough, as more search follows.
constexpr int kTriesAfterSearch = 60;

} // namespace

Mender::Mender(const Problem &problem, const Plan &plan, Random random)
    : mProblem(problem), mDraft(problem), mSettler(mDraft), mRandom(random) {
  mDraft.reset(plan);
}

Time Mender::Outcome::timeShown(VisitId visit, Span within, Span needed) const {
  const auto own = std::ranges::find(assignments, visit, &Assignment::visit);
  if (own == assignments.end())
    return 0;
  Time time = 0;
  for (const EntryShowing &showing : own->showings) {
    if (showing.span.contains(needed))
      time += showing.span.intersection(within).length();
  }
  return time;
}

void Mender::keepBetter(std::optional<Outcome> &best, std::optional<Outcome> other) {
  if (other && (!best || other->gain > best->gain))
    best = std::move(other);
}

/// Whether a visit that has changed has no conflict with the forced one, and is shown only at other times.
bool Mender::isFar(const Draft::Change &change, VisitId forced) const {
  const Span everShown = change.before.hull().hull(mDraft.hullOf(change.visit));
  return change.visit != forced && !everShown.meets(mDraft.hullOf(forced)) &&
         std::ranges::count(mProblem.links[forced], change.visit, &Problem::Link::other) == 0;
}

/// Returns what forcing these showings would lead to, or nothing if it fails. The draft stays as it is.
std::optional<Mender::Outcome> Mender::outcomeOf(VisitId visit, const VisitPlan &showings) {
  if (!mSettler.force(visit, showings, mRandom) ||
      !mSettler.settle(mRandom, VisitId::none(), kMendingNoise)) {
    mSettler.abandon();
    return std::nullopt;
  }
  Outcome outcome{.gain = mDraft.gain()};
  std::vector<VisitId> seen;
  for (const Draft::Change &change : mDraft.journal()) {
    // Only a visit's first change has its showings from before the move.
    if (std::ranges::count(seen, change.visit) > 0)
      continue;
    seen.push_back(change.visit);
    if (change.before == mDraft.showingsOf(change.visit))
      continue;
    outcome.assignments.push_back({.visit = change.visit, .showings = mDraft.showingsOf(change.visit)});
    if (!mProblem.previous.empty() && isFar(change, visit))
      outcome.gain -= kCostOfFarChange * mProblem.previous[change.visit].revisionCost;
  }
  mSettler.abandon();
  return outcome;
}

void Mender::adopt(const std::optional<Outcome> &outcome) {
  if (!outcome)
    return;
  for (const auto &[visit, showings] : outcome->assignments)
    mDraft.assign(visit, showings);
  mDraft.commit();
}

/// Draws a part of an open span that holds `span`, and whose ends have a cause now. Near ends are more
/// likely.
Span Mender::drawSpanAround(EntryId entry, Span span, Span open) {
  const VisitId visit = mProblem.visitOf(entry);
  const Model model = mProblem.modelOf(visit);
  std::vector<Time> starts{open.start};
  std::vector<Time> ends{open.end};
  const auto offerStart = [&](Time time) {
    if (open.start < time && time <= span.start)
      starts.push_back(time);
  };
  for (const Draft::Block &block : mDraft.blocksOf(entry)) {
    if (model == Model::AM3 && block.causesStart)
      offerStart(block.span.end);
    if (model != Model::AM1 && block.causesEnd && span.end <= block.span.start && block.span.start < open.end)
      ends.push_back(block.span.start);
  }
  if (mProblem.rules.hasReturns()) {
    for (const EntryShowing &showing : mDraft.showingsOf(visit))
      offerStart(showing.span.end + mProblem.pause());
    for (const VisitId rival : mProblem.rivals[visit])
      offerStart(mDraft.hullOf(rival).end + mProblem.pause());
  }
  std::ranges::sort(starts, std::greater());
  std::ranges::sort(ends);
  const auto drawMostlyEarly = [&](const std::vector<Time> &nearestFirst) {
    const int farthest = mRandom.below(nearestFirst.size());
    return nearestFirst[mRandom.below(farthest + 1)];
  };
  const Time start = drawMostlyEarly(starts);
  const Time end = drawMostlyEarly(ends);
  return end - start < mProblem.visits[visit].shortest ? open : Span{start, end};
}

/// Draws a showing that holds the span. With it come those of the visit's showings that keep their pause to
/// it. The result is empty if the entry is not open for the whole span.
VisitPlan Mender::drawShowingsAround(EntryId entry, Span span) {
  const std::span<const Span> openSpans = mProblem.openSpans[entry];
  const auto open = std::ranges::find_if(openSpans, [&](Span own) { return own.contains(span); });
  if (open == openSpans.end())
    return {};
  const Span shown = drawSpanAround(entry, span, *open);
  const VisitId visit = mProblem.visitOf(entry);
  VisitPlan showings(entry, shown);
  for (const EntryShowing &showing : mDraft.showingsOf(visit)) {
    if (mProblem.mayReturn(visit) && !showing.span.grown(mProblem.pause()).overlaps(shown))
      showings.add(showing);
  }
  return showings;
}

void Mender::meetDemand(const Problem::Demand &demand, int tries) {
  std::optional<Outcome> best;
  for (int attempt = 0; attempt < tries; ++attempt) {
    const EntryId entry = demand.entries[attempt % demand.entries.size()];
    keepBetter(best, outcomeOf(mProblem.visitOf(entry), drawShowingsAround(entry, demand.span)));
  }
  adopt(best);
}

bool Mender::meetDemands(int tries) {
  // The standard shuffle differs between libraries, and a seed must mean the same everywhere.
  std::vector<int> order(mProblem.demands.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t left = order.size(); left > 1; --left)
    std::swap(order[mRandom.below(left)], order[left - 1]);
  for (const int index : order) {
    if (!mProblem.isMet(mProblem.demands[index], mDraft.plan()))
      meetDemand(mProblem.demands[index], tries);
  }
  return mProblem.meetsDemands(mDraft.plan());
}

/// Returns the part of a soft demand's span that hard demands on the same entries ask for. A showing that
/// left it out would be undone by these, and more would change.
Span Mender::partDemandedAnyway(const Problem::Demand &soft) const {
  Span part;
  for (const Problem::Demand &hard : mProblem.demands) {
    if (std::ranges::find_first_of(hard.entries, soft.entries) != hard.entries.end())
      part = part.hull(hard.span.intersection(soft.span));
  }
  return part;
}

void Mender::meetSoftDemand(const Problem::Demand &demand, int tries) {
  const Span needed = partDemandedAnyway(demand);
  const Time wholeLength = demand.span.length();
  double revisionCost = 0;
  for (const Problem::Previous &previous : mProblem.previous)
    revisionCost = std::max(revisionCost, previous.revisionCost);
  std::optional<Outcome> best;
  for (int attempt = 0; attempt < tries; ++attempt) {
    const EntryId entry = demand.entries[attempt % demand.entries.size()];
    const VisitId visit = mProblem.visitOf(entry);
    // Each try asks for a random part of the span, and nearly a quarter of them ask for all of it.
    const auto length = Time(std::min(1.0, mRandom.between(0, 1.3)) * double(wholeLength));
    const Time start = demand.span.start + Time(mRandom.unit() * double(wholeLength - length));
    const Span part = demand.span.intersection({start, start + length + 1}).hull(needed);
    std::optional<Outcome> outcome = outcomeOf(visit, drawShowingsAround(entry, part));
    if (!outcome)
      continue;
    const Time met = outcome->timeShown(visit, demand.span, needed);
    outcome->gain += kChangesForSoftDemand * revisionCost * double(met) / double(wholeLength);
    if (met > 0)
      keepBetter(best, std::move(outcome));
  }
  adopt(best);
}

void Mender::refit(VisitId visit, int tries) {
  const Problem::Visit &own = mProblem.visits[visit];
  const VisitPlan response = mDraft.bestResponse(visit).showings;
  std::optional<Outcome> best;
  if (!own.pinned || !response.empty())
    best = outcomeOf(visit, response);
  const std::size_t mostChanges = best ? best->assignments.size() : SIZE_MAX;
  const VisitPlan before = mDraft.showingsOf(visit);
  const Span within = before.empty() ? own.span : before.hull();
  for (int attempt = 0; attempt < tries && mostChanges > 1; ++attempt) {
    // Every other try keeps to a place at which the label was shown.
    const bool takesAnyPlace = before.empty() || attempt % 2 == 1;
    const EntryId entry = takesAnyPlace ? own.entries[mRandom.below(own.entries.size())]
                                        : before[mRandom.below(before.size())].entry;
    const Time instant = within.start + Time(mRandom.unit() * double(within.length()));
    const VisitPlan showings = drawShowingsAround(entry, {instant, instant + 1});
    if (showings.empty())
      continue;
    std::optional<Outcome> outcome = outcomeOf(visit, showings);
    if (outcome && outcome->assignments.size() <= mostChanges)
      keepBetter(best, std::move(outcome));
  }
  adopt(best);
}

Plan mergedWithWarmStart(const Problem &problem, const Plan &plan, Random random) {
  if (problem.warmStart.empty())
    return plan;
  Mender mender(problem, plan, random);
  if (!mender.meetDemands(kTriesAfterSearch))
    return problem.warmStart;
  return recombine(problem, problem.warmStart, mender.draft().plan());
}

} // namespace tl
