#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/float8.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// A rough picture of a problem for the negotiation, in which time is cut into equal *slots*. Two places
/// block each other in every slot in which they overlap at all. A place is named by its rank among those of
/// its visit.
class NegotiationGrid {
public:
  /// Any further places of a visit are left out.
  static constexpr int kMostPlaces = 16;

  /// A result of `blockedBy` may be read up to so many items past its end.
  static constexpr int kPadding = 8;

  /// A showing at one place, in the slots from `from` up to, but without, `to`.
  struct SlotShowing {
    int placeRank = 0;
    int from = 0;
    int to = 0;
    bool operator==(const SlotShowing &) const = default;
  };
  /// The showings of one visit, the last one first.
  using SlotShowings = std::vector<SlotShowing>;
  /// Some slots of one place, counted from the first slot of its visit.
  struct PlaceSlots {
    // A crowd has millions of these, and each turn reads some from all over the memory, so they fill one
    // word.
    std::uint32_t from : 14 = 0;
    std::uint32_t to : 14 = 0;
    std::uint32_t placeRank : 4 = 0;
  };
  /// Slots in which a place is open, or a part of those in which it is idle.
  struct Opening {
    PlaceSlots placeSlots;
    bool isIdle = false;
    float gain = 0;                ///< What the place earns in a slot, as a share of its visit's weight.
    bool startsWithChange = false; ///< Whether the open span starts inside its presence.
    bool endsWithChange = false;
  };

  /// The problem must outlive this. With a `fineness` of 2, the slots are half as long as usual. Throws
  /// Cancelled.
  NegotiationGrid(const Problem &problem, double fineness, const Control &control);

  const Problem &problem() const { return mProblem; }
  Time slotLength() const { return mSlotLength; }
  /// Returns the most places that any visit has.
  int placeCount() const { return mPlaceCount; }
  /// Returns how many vectors of eight numbers it takes to have one number for each place.
  int groupCount() const { return (mPlaceCount + Float8::kWidth - 1) / Float8::kWidth; }
  /// Returns the lighter of two visits' weights, as a share of the first one's. A pin counts as heavy.
  float shareAtStake(VisitId own, VisitId other) const {
    const Problem::Visit &theirs = mProblem.visits[other];
    const double ownWeight = mProblem.visits[own].weight;
    return theirs.pinned || theirs.weight >= ownWeight ? 1 : float(theirs.weight / ownWeight);
  }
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
  /// Returns a showing in the slots that lie wholly inside a span.
  SlotShowing slotsInside(int placeRank, Span span) const {
    return {.placeRank = placeRank,
            .from = int(slotsUpTo(span.start - mOrigin)),
            .to = int((span.end - mOrigin) / mSlotLength)};
  }

  std::span<const Opening> openingsOf(VisitId visit) const { return mVisits[visit].openings; }
  /// Returns what a place of a neighbour blocks of a visit. `position` is that of their link among the
  /// visit's.
  std::span<const PlaceSlots> blockedBy(VisitId visit, int position, int otherPlaceRank) const {
    return mVisits[visit].blocked[position * mPlaceCount + otherPlaceRank];
  }
  /// Announces that `blockedBy` will soon be asked about this link.
  void expect(VisitId visit, int position) const { mVisits[visit].blocked.expect(position * mPlaceCount); }
  /// Returns what all places of all neighbours block of a visit.
  std::span<const PlaceSlots> allBlocked(VisitId visit) const {
    const std::vector<PlaceSlots> &padded = mVisits[visit].blocked.items();
    return std::span(padded).first(padded.size() - kPadding);
  }
  /// Returns the slots of a visit that a span overlaps. They count from the visit's first.
  PlaceSlots slotsOf(VisitId visit, int placeRank, Span span) const;

private:
  struct VisitSlots {
    int first = 0;
    int count = 0;
    std::vector<Opening> openings = {};
    /// It has a group for each link and each place of the link's other visit.
    Grouped<PlaceSlots> blocked = {};
  };

  Time slotsUpTo(Time length) const { return (length + mSlotLength - 1) / mSlotLength; }
  void addOpenings(VisitId visit);
  void addBlocked(VisitId visit);

  const Problem &mProblem;
  Time mOrigin;
  Time mSlotLength;
  int mPlaceCount = 1;
  IdVector<VisitId, VisitSlots> mVisits;
};

} // namespace tl
