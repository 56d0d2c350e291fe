#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// A rough picture of a problem for the negotiation, in which time is cut into equal *slots*. Two places
/// block each other in every slot in which they overlap at all. A place is named by its rank among those of
/// its visit.
class NegotiationGrid {
public:
  /// Any further places of a visit are left out.
  static constexpr int kMostPlaces = 16;

  /// A showing at one place, in the slots from `from` up to, but without, `to`.
  struct SlotShowing {
    int placeRank = 0;
    int from = 0;
    int to = 0;
    bool operator==(const SlotShowing &) const = default;
  };
  /// Some slots of one place, counted from the first slot of its visit.
  struct PlaceSlots {
    std::uint16_t placeRank = 0;
    std::uint16_t from = 0;
    std::uint16_t to = 0;
  };
  /// Slots in which a place is open, or a part of those in which it is idle.
  struct Opening {
    PlaceSlots placeSlots;
    bool isIdle = false;
    float gain = 0;                ///< What the place earns in a slot, as a share of its visit's weight.
    bool startsWithChange = false; ///< Whether the open span starts inside its presence.
    bool endsWithChange = false;
  };

  /// The problem must outlive this. Throws Cancelled.
  NegotiationGrid(const Problem &problem, const Control &control);

  const Problem &problem() const { return mProblem; }
  Time slotLength() const { return mSlotLength; }
  /// Returns the most places that any visit has.
  int placeCount() const { return mPlaceCount; }
  int firstSlotOf(VisitId visit) const { return mVisits[visit].first; }
  int slotCountOf(VisitId visit) const { return mVisits[visit].count; }
  /// Returns the fewest slots that hold a length of time.
  int slotsFor(Time length) const { return int(std::min<Time>(slotsUpTo(length), 1 << 20)); }
  /// Returns the cost of a change in slots. It is cut to the length of the visit, since no showing could pay
  /// more, and a larger number would drown the others in rounding errors.
  float changeCostOf(VisitId visit) const {
    return std::min(float(mProblem.rules.changeCost) / float(mSlotLength), float(slotCountOf(visit)));
  }
  Span spanOf(SlotShowing showing) const {
    return {mOrigin + showing.from * mSlotLength, mOrigin + showing.to * mSlotLength};
  }

  std::span<const Opening> openingsOf(VisitId visit) const { return mOpenings[visit]; }
  /// Returns what a place of a link's other visit blocks of the link's own visit. `link` is a flat index.
  std::span<const PlaceSlots> blockedBy(int link, int otherPlaceRank) const {
    return mBlocked[link * mPlaceCount + otherPlaceRank];
  }

private:
  struct VisitSlots {
    int first = 0;
    int count = 0;
  };

  Time slotsUpTo(Time length) const { return (length + mSlotLength - 1) / mSlotLength; }
  PlaceSlots slotsOf(EntryId entry, Span span) const;
  void addOpenings(VisitId visit);
  void addBlocked(VisitId visit);

  const Problem &mProblem;
  Time mOrigin;
  Time mSlotLength;
  int mPlaceCount = 1;
  IdVector<VisitId, VisitSlots> mVisits;
  Grouped<Opening, VisitId> mOpenings;
  Grouped<PlaceSlots> mBlocked;
};

} // namespace tl
