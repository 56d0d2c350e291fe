#include "core/solvers/bounds/slot_cliques.h"

namespace tl {
namespace {

/// A clique is worth a row once its places are shown this much in all.
constexpr float kViolatedSumInSlots = 1.06F;
/// The chance that a clique is grown from a label in a slot in which it is shown. A higher one finds rows
/// sooner, and leaves less time for their multipliers.
constexpr double kSeedChance = 0.03;
/// A place that is shown less than this joins a clique only once that is known to be violated.
constexpr float kLeastShown = 0.01F;
/// The work is counted by the links that are read. Each list of links costs as much as so many more.
constexpr double kWorkPerLinkRead = 1.2;
constexpr std::size_t kLinksForEachList = 40;

/// Grows cliques greedily from random entries, which are their *seeds*. Two entries *exclude* each other in a
/// span if they are never both shown at an instant of it.
class CliqueFinder {
public:
  CliqueFinder(const SlotGrid &grid, std::span<const SlotCell> cells, Random random)
      : mGrid(grid), mProblem(grid.problem()), mCells(cells), mRandom(random),
        mMarks(mProblem.entries.size()), mStampOfVisit(mProblem.visits.size()),
        mSkippedUntil(mProblem.entries.size()) {}

  /// `visits` are those that have cells in the slot.
  void searchSlot(int slot, const std::vector<VisitId> &visits, std::vector<SlotClique> &found) {
    mSlot = slot;
    mNow = mGrid.spanOf({slot, slot + 1});
    for (const VisitId visit : visits) {
      if (!mRandom.chance(kSeedChance))
        continue;
      const EntryId seed = drawShownEntry(visit);
      if (seed.isNone() || mSkippedUntil[seed] > slot)
        continue;
      const SlotGrid::Range slotRange = growAmongShown(seed);
      if (slotRange.size() <= 0)
        continue;
      makeMaximal(mGrid.spanOf(slotRange));
      found.push_back(finishClique(slotRange));
    }
  }

  double work() const { return kWorkPerLinkRead * double(mLinksRead); }

private:
  struct Candidate {
    EntryId entry;
    VisitId visit;
    float shown = 0;
    Span span; ///< The span in which it excludes all members.
  };
  /// A mark with the current stamp says "is a candidate", and one with the stamp after that "excludes the new
  /// member in this span".
  struct Mark {
    std::int64_t stamp = -1;
    Span span;
  };

  bool isPresent(EntryId entry) const { return mProblem.entries[entry].span.overlaps(mNow); }

  /// Returns how much the fractional plan shows the entry's place, summed over the slots.
  float shownIn(EntryId entry, SlotGrid::Range slotRange) const {
    const SlotGrid::Visit &visit = mGrid.visit(mProblem.visitOf(entry));
    const int placeRank = mProblem.entries[entry].placeRank;
    const int lane = placeRank % Float8::kWidth;
    const SlotGrid::Range own = slotRange.within(visit.slotRange);
    return mCells[visit.cellAt(own.last, placeRank)].shownSoFar[lane] -
           mCells[visit.cellAt(own.first, placeRank)].shownSoFar[lane];
  }
  float shownNow(EntryId entry) const { return shownIn(entry, {mSlot, mSlot + 1}); }

  /// Draws each entry with the probability with which it is shown now, and else returns none.
  EntryId drawShownEntry(VisitId visit) {
    auto rest = float(mRandom.unit());
    for (const EntryId entry : mProblem.entriesOf(visit)) {
      rest -= isPresent(entry) ? shownNow(entry) : 0;
      if (rest < 0)
        return entry;
    }
    return EntryId::none();
  }

  /// Returns all the time around an overlap in which two entries exclude each other.
  Span exclusionOf(EntryId first, EntryId second, Span overlap) const {
    const Model model = mProblem.rules.model;
    const Span both = mProblem.entries[first].span.intersection(mProblem.entries[second].span);
    // In AM1 and AM2, a label that is shown has been so since its presence began. In AM1 it also stays to the
    // end.
    Span excluded = overlap.hull(
        {model == Model::AM1 ? both.start : overlap.start, model == Model::AM3 ? overlap.end : both.end});
    // Just outside its entry, a place is not shown at all.
    for (const EntryId entry : {first, second}) {
      const Span span = mProblem.entries[entry].span;
      if (excluded.start <= span.start)
        excluded.start = std::min(excluded.start, mGrid.domainOf(entry).start);
      if (excluded.end >= span.end)
        excluded.end = std::max(excluded.end, mGrid.domainOf(entry).end);
    }
    return excluded;
  }

  /// Calls `found(other, span)` for the wanted entries that exclude this one throughout `needed`. The span
  /// holds `needed`, and all of `hoped` too if they exclude each other for so long.
  void forEachExcluding(EntryId entry, Span needed, Span hoped, const auto &isVisitWanted,
                        const auto &isWanted, const auto &found) {
    const Model model = mProblem.rules.model;
    mLinksRead += mProblem.links[mProblem.visitOf(entry)].size() + kLinksForEachList;
    for (const Problem::Link &link : mProblem.links[mProblem.visitOf(entry)]) {
      if (link.span.start >= mNow.end && model != Model::AM1)
        break;
      if ((link.span.end <= mNow.start && model == Model::AM3) || !isVisitWanted(link.other))
        continue;
      mProblem.forEachBlocked(link.other, mProblem.mirrorOf(link), entry, [&](EntryId other, Span overlap) {
        if (!isWanted(other))
          return;
        const bool countsNow = model == Model::AM3 ? overlap.overlaps(mNow) : isPresent(other);
        if (!countsNow)
          return;
        const Span excluded = overlap.contains(hoped) ? overlap : exclusionOf(entry, other, overlap);
        if (excluded.contains(needed))
          found(other, excluded);
      });
    }
  }

  /// Keeps only the candidates that exclude a member throughout `needed`.
  void keepExcluding(EntryId member, Span needed, Span hoped, std::vector<Candidate> &candidates) {
    const VisitId visit = mProblem.visitOf(member);
    mStamp += 2;
    for (const Candidate &candidate : candidates) {
      mStampOfVisit[candidate.visit] = mStamp;
      const bool isOtherPlace = candidate.visit == visit && candidate.entry != member;
      mMarks[candidate.entry] = isOtherPlace ? Mark{.stamp = mStamp + 1, .span = Span::always()}
                                             : Mark{.stamp = mStamp, .span = {}};
    }
    const auto hasCandidate = [&](VisitId other) { return mStampOfVisit[other] == mStamp; };
    const auto isCandidate = [&](EntryId entry) { return mMarks[entry].stamp == mStamp; };
    const auto mark = [&](EntryId entry, Span span) { mMarks[entry] = {.stamp = mStamp + 1, .span = span}; };
    forEachExcluding(member, needed, hoped, hasCandidate, isCandidate, mark);
    // Each candidate is written and then kept or not, since the processor could not predict a branch here.
    std::size_t kept = 0;
    for (Candidate candidate : candidates) {
      const Mark &own = mMarks[candidate.entry];
      candidate.span = {std::max(candidate.span.start, own.span.start),
                        std::min(candidate.span.end, own.span.end)};
      candidates[kept] = candidate;
      kept += own.stamp == mStamp ? 0 : 1;
    }
    candidates.resize(kept);
  }

  /// Makes the seed the only member, and all that exclude it now the candidates.
  void beginClique(EntryId seed, Span hoped) {
    mMembers.assign(1, seed);
    mShownCandidates.clear();
    mOtherCandidates.clear();
    mStamp += 2;
    const auto offer = [&](EntryId entry, Span excluded) {
      if (mMarks[entry].stamp == mStamp)
        return;
      mMarks[entry].stamp = mStamp;
      const Candidate candidate{
          .entry = entry, .visit = mProblem.visitOf(entry), .shown = shownNow(entry), .span = excluded};
      if (candidate.shown < kLeastShown)
        mOtherCandidates.push_back(candidate);
      else
        mShownCandidates.push_back(candidate);
    };
    const auto any = [](auto) { return true; };
    forEachExcluding(seed, mNow, hoped, any, any, offer);
    for (const EntryId sibling : mProblem.entriesOf(mProblem.visitOf(seed))) {
      if (sibling != seed && isPresent(sibling))
        offer(sibling, Span::always());
    }
  }

  /// Grows a clique from the places that are shown, mostly by those that are shown the most and exclude the
  /// others for long. Returns the slots in which it is violated, which may be none.
  SlotGrid::Range growAmongShown(EntryId seed) {
    Span span = mGrid.spanOf({mSlot, mSlot + 1 + mRandom.below(kMostSlotsOfClique)});
    beginClique(seed, span);
    const VisitId seedVisit = mProblem.visitOf(seed);
    float sum = shownNow(seed);
    while (!mShownCandidates.empty()) {
      float reachable = sum;
      const Candidate *chosen = nullptr;
      float bestScore = -1;
      for (const Candidate &candidate : mShownCandidates) {
        reachable += candidate.shown;
        const float length =
            float(candidate.span.intersection(span).length()) + 2 * float(mGrid.slotLength());
        const float score = candidate.shown * float(2 + mRandom.unit()) * length;
        // The seed's other places add up to 1 with it anyway, so another label must come first.
        if (score > bestScore && (mMembers.size() > 1 || candidate.visit != seedVisit)) {
          bestScore = score;
          chosen = &candidate;
        }
      }
      if (reachable < kViolatedSumInSlots || !chosen)
        return {};
      sum += chosen->shown;
      span = span.intersection(chosen->span);
      mMembers.push_back(chosen->entry);
      keepExcluding(mMembers.back(), mNow, span, mShownCandidates);
    }
    SlotGrid::Range slotRange = mGrid.inside(span);
    while (slotRange.size() > 0 && meanShownIn(slotRange) < kViolatedSumInSlots)
      slotRange.last = slotRange.first + slotRange.size() / 2;
    return slotRange;
  }

  float meanShownIn(SlotGrid::Range slotRange) const {
    float sum = 0;
    for (const EntryId member : mMembers)
      sum += shownIn(member, slotRange);
    return sum / float(slotRange.size());
  }

  /// Adds places that are hardly shown, in a random order. This is known as lifting, and makes the row
  /// stronger.
  void makeMaximal(Span span) {
    std::erase_if(mOtherCandidates,
                  [&](const Candidate &candidate) { return !candidate.span.contains(span); });
    for (std::size_t member = 1; member < mMembers.size(); ++member)
      keepExcluding(mMembers[member], span, span, mOtherCandidates);
    while (!mOtherCandidates.empty()) {
      mMembers.push_back(mOtherCandidates[mRandom.below(mOtherCandidates.size())].entry);
      keepExcluding(mMembers.back(), span, span, mOtherCandidates);
    }
  }

  SlotClique finishClique(SlotGrid::Range slotRange) {
    std::ranges::sort(mMembers);
    SlotClique clique{.members = {}, .slotRange = slotRange};
    for (const EntryId entry : mMembers) {
      mSkippedUntil[entry] = std::max(mSkippedUntil[entry], slotRange.last);
      const Problem::Entry &own = mProblem.entries[entry];
      const auto group = std::uint16_t(own.placeRank / Float8::kWidth);
      if (clique.members.empty() || clique.members.back().visit != own.visit ||
          clique.members.back().group != group)
        clique.members.push_back({.visit = own.visit, .group = group});
      clique.members.back().lanes |= std::uint8_t(1U << unsigned(own.placeRank % Float8::kWidth));
    }
    return clique;
  }

  const SlotGrid &mGrid;
  const Problem &mProblem;
  std::span<const SlotCell> mCells;
  Random mRandom;
  std::size_t mLinksRead = 0;
  int mSlot = 0;
  Span mNow; ///< The span of `mSlot`.
  IdVector<EntryId, Mark> mMarks;
  IdVector<VisitId, std::int64_t> mStampOfVisit; ///< The last stamp at which each visit had a candidate.
  std::int64_t mStamp = 0;
  /// The slot before which an entry is no seed, as it would give nearly the same clique as it has just
  /// joined.
  IdVector<EntryId, int> mSkippedUntil;
  std::vector<EntryId> mMembers;
  std::vector<Candidate> mShownCandidates;
  std::vector<Candidate> mOtherCandidates;
};

} // namespace

FoundCliques violatedCliques(const SlotGrid &grid, SlotGrid::Range slotRange, std::span<const SlotCell> cells,
                             Random random, const Deadline &deadline) {
  CliqueFinder finder(grid, cells, random);
  std::vector<SlotClique> found;
  std::vector<VisitId> present;
  VisitId next(0);
  for (int slot = slotRange.first; slot < slotRange.last && !deadline.passed(); ++slot) {
    for (; next < grid.problem().visitCount() && grid.visit(next).slotRange.first <= slot; ++next)
      present.push_back(next);
    std::erase_if(present, [&](VisitId visit) { return grid.visit(visit).slotRange.last <= slot; });
    finder.searchSlot(slot, present, found);
  }
  return {.cliques = std::move(found), .work = finder.work()};
}

} // namespace tl
