#pragma once

#include "core/solvers/problem/float8.h"
#include "core/solvers/problem/problem.h"

#include <optional>

namespace tl {

/// A problem with its time cut into equal *slots*, for the slot relaxation.
///
/// The places of a visit are taken in groups of eight. A *cell* holds one number for each place of one group
/// in one slot. A visit has cells for each of its slots, and for one more slot that marks its end. The unit
/// of all values is the largest weight × one slot.
class SlotGrid {
public:
  /// The gain of a place in a slot in which it is not open throughout.
  static constexpr float kClosed = -1e30F;

  /// The slots from `first` up to, but without, `last`.
  struct Range {
    int first = 0;
    int last = 0;
    int size() const { return last - first; }
    Range within(Range other) const { return {std::max(first, other.first), std::min(last, other.last)}; }
  };
  struct Visit {
    Range slotRange;
    int groups = 0; ///< The number of groups of places, and so of cells in each slot.
    int firstCell = 0;
    Model model = Model::AM3;

    int cellAt(int slot, int placeRank = 0) const {
      return firstCell + (slot - slotRange.first) * groups + placeRank / Float8::kWidth;
    }
    int cellCount() const { return (slotRange.size() + 1) * groups; }
  };
  /// A slot within which an open span or an idle time starts or ends, so that a showing may do the same. Such
  /// a showing counts as starting after the slot, or as ending before it, and gets what the slot can add as a
  /// bonus.
  struct PartialSlot {
    int slot = 0;
    int placeRank = 0;
    float share = 0;     ///< The share of the slot in which the place earns.
    float wholeGain = 0; ///< What the place would earn in a whole slot.
    float cost = 0;      ///< The least that a start or an end within the slot costs.
    bool isStart = false;
  };

  /// Level 0 is the coarsest, and each level halves the slots of the one before. Returns nothing if the slots
  /// would be so many that a bound is not worth its time. The problem must outlive the result.
  static std::optional<SlotGrid> of(const Problem &problem, int level);

  const Problem &problem() const { return *mProblem; }
  int slotCount() const { return mSlotCount; }
  Time slotLength() const { return mSlotLength; }
  /// Returns what a value of 1 is worth, in weight × milliseconds.
  double unit() const { return mLargestWeight * double(mSlotLength); }
  Span spanOf(Range range) const {
    return {mOrigin + mSlotLength * range.first, mOrigin + mSlotLength * range.last};
  }
  /// Returns the slots that lie wholly in the span.
  Range inside(Span span) const;

  const Visit &visit(VisitId id) const { return mVisits[id]; }
  VisitId visitOfCell(int cell) const {
    return VisitId(int(std::ranges::upper_bound(mVisits, cell, {}, &Visit::firstCell) - mVisits.begin()) - 1);
  }
  /// Returns an entry's span together with the time around it in which its place has no other entry.
  Span domainOf(EntryId entry) const;
  /// Returns, for each cell, what its places earn if they are shown throughout the slot.
  const std::vector<Float8> &gains() const { return mGains; }
  std::span<const PartialSlot> partialSlotsOf(VisitId visit) const { return mPartialSlots[visit]; }
  /// With returns, this is the least number of slots between two showings. It is at least 1.
  int pause() const;

private:
  SlotGrid(const Problem &problem, Time slotLength);
  int slotOf(Time time) const { return int((time - mOrigin) / mSlotLength); }
  void addVisit(VisitId id);
  void addOpenSpan(EntryId entry, Span open, std::vector<PartialSlot> &partialSlots);

  const Problem *mProblem;
  Time mSlotLength;
  Time mOrigin = 0;
  int mSlotCount = 0;
  double mLargestWeight = 0;
  IdVector<VisitId, Visit> mVisits;
  std::vector<Float8> mGains;
  Grouped<PartialSlot, VisitId> mPartialSlots;
};

} // namespace tl
