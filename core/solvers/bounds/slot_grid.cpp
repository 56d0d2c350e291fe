#include "core/solvers/bounds/slot_grid.h"

namespace tl {
namespace {

/// A grid with more cells than this takes more memory than a bound is worth.
constexpr double kMostCells = 2e6;
/// At level 0, a visit of mean length has about so many slots.
constexpr double kFirstSlotsPerVisit = 16;

int groupsOf(const Problem &problem, VisitId visit) {
  return problem.entries[problem.entriesOf(visit).last.previous()].placeRank / Float8::kWidth + 1;
}

/// Returns the length of a slot at level 0. A pause is a whole number of slots, so that it is not rounded
/// down.
double firstSlotLength(const Problem &problem) {
  double totalLength = 0;
  for (const Problem::Visit &visit : problem.visits)
    totalLength += double(visit.span.length());
  const double wanted = totalLength / problem.visitCount() / kFirstSlotsPerVisit;
  if (!problem.rules.hasReturns())
    return std::exp2(std::round(std::log2(wanted)));
  const auto pause = double(problem.pause());
  return pause / std::exp2(std::max(1.0, std::round(std::log2(pause / wanted))));
}

} // namespace

std::optional<SlotGrid> SlotGrid::of(const Problem &problem, int level) {
  const double wanted = firstSlotLength(problem) / std::exp2(level);
  if (level > 0 && wanted < 1)
    return std::nullopt;
  const Time slotLength = std::max<Time>(1, Time(wanted));
  double lengthOfAllGroups = 0;
  for (const VisitId visit : problem.visits.ids())
    lengthOfAllGroups += double(problem.visits[visit].span.length()) * groupsOf(problem, visit);
  if (std::max(lengthOfAllGroups, double(problem.period().length())) / double(slotLength) > kMostCells)
    return std::nullopt;
  return SlotGrid(problem, slotLength);
}

SlotGrid::SlotGrid(const Problem &problem, Time slotLength)
    : mProblem(&problem), mSlotLength(slotLength), mOrigin(problem.visits.front().span.start - slotLength) {
  for (const Problem::Visit &visit : problem.visits)
    mLargestWeight = std::max(mLargestWeight, visit.weight);
  for (const VisitId visit : problem.visits.ids())
    addVisit(visit);
}

int SlotGrid::pause() const {
  // A showing within one slot counts as lying after that slot, and so nearer to the next showing.
  const bool mayLieInOneSlot = mProblem->rules.minDuration < mSlotLength;
  return int(std::min<Time>(mProblem->pause() / mSlotLength, mSlotCount)) - (mayLieInOneSlot ? 1 : 0);
}

SlotGrid::Range SlotGrid::inside(Span span) const {
  const Span inGrid = span.intersection(spanOf({0, mSlotCount + 1}));
  return inGrid.empty() ? Range() : Range{slotOf(inGrid.start + mSlotLength - 1), slotOf(inGrid.end)};
}

Span SlotGrid::domainOf(EntryId entry) const {
  const Problem::Entry &own = mProblem->entries[entry];
  const IdRange<EntryId> siblings = mProblem->entriesOf(own.visit);
  const auto hasSamePlace = [&](EntryId other) {
    return siblings.contains(other) && mProblem->entries[other].place == own.place;
  };
  return {hasSamePlace(entry.previous()) ? mProblem->entries[entry.previous()].span.end : -kNever,
          hasSamePlace(entry.next()) ? mProblem->entries[entry.next()].span.start : kNever};
}

void SlotGrid::addVisit(VisitId id) {
  const Problem &problem = *mProblem;
  const Span span = problem.visits[id].span;
  // Spare slots at both ends make space for the partial slots.
  const Visit visit{.slotRange = {slotOf(span.start - 1), slotOf(span.end) + 2},
                    .groups = groupsOf(problem, id),
                    .firstCell = int(mGains.size()),
                    .model = problem.modelOf(id)};
  mVisits.push_back(visit);
  mSlotCount = std::max(mSlotCount, visit.slotRange.last);
  mGains.resize(visit.firstCell + visit.cellCount(), Float8::all(kClosed));
  std::vector<PartialSlot> partialSlots;
  for (const EntryId entry : problem.entriesOf(id)) {
    for (const Span open : problem.openSpans[entry])
      addOpenSpan(entry, open.intersection(problem.entries[entry].allowed), partialSlots);
  }
  mPartialSlots.push(partialSlots);
}

void SlotGrid::addOpenSpan(EntryId entry, Span open, std::vector<PartialSlot> &partialSlots) {
  if (open.empty())
    return;
  const Problem::Entry &own = mProblem->entries[entry];
  const Visit &visit = mVisits[own.visit];
  const double wholeWorth = own.weight * double(mSlotLength);
  const auto worthIn = [&](int slot) {
    return mProblem->earnings(entry, open.intersection(spanOf({slot, slot + 1})));
  };
  const auto addPartial = [&](int slot, double cost, bool isStart) {
    partialSlots.push_back({.slot = slot,
                            .placeRank = own.placeRank,
                            .share = float(worthIn(slot) / wholeWorth),
                            .wholeGain = float(wholeWorth / unit()),
                            .cost = float(cost / unit()),
                            .isStart = isStart});
  };
  const Range whole = inside(open);
  addPartial(whole.first - 1, mProblem->costOfStart(entry, open.start), true);
  // A span within one slot counts as starting and ending after that slot.
  addPartial(std::max(whole.first, whole.last), mProblem->costOfEnd(entry, open.end), false);
  for (int slot = whole.first; slot < whole.last; ++slot) {
    const double worth = worthIn(slot);
    mGains[visit.cellAt(slot, own.placeRank)].set(own.placeRank % Float8::kWidth, float(worth / unit()));
    const bool isPartlyIdle = worth != 0 && worth != wholeWorth;
    if (isPartlyIdle && visit.model == Model::AM3)
      addPartial(slot, mProblem->changeCost(own.visit), true);
    if (isPartlyIdle && visit.model != Model::AM1)
      addPartial(slot, mProblem->changeCost(own.visit), false);
  }
}

} // namespace tl
