#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/bounds/slot_subproblem.h"

namespace tl {

/// Places of which at most one is shown at any instant of some slots. Any two of them overlap, or belong to
/// one label.
struct SlotClique {
  /// The places of the clique that lie in one group of one visit.
  struct Member {
    VisitId visit;
    std::uint16_t group = 0;
    std::uint8_t lanes = 0; ///< One bit for each place of the group.
  };

  std::vector<Member> members;
  SlotGrid::Range slotRange;
};

/// A clique has one price for all its slots. The more slots it has, the worse that price fits each of them.
constexpr int kMostSlotsOfClique = 6;

struct FoundCliques {
  std::vector<SlotClique> cliques;
  double work = 0; ///< The work of finding them, in the units in which a Draft counts it.
};

/// Returns a random sample of the cliques that start in these slots and that the fractional plan violates.
FoundCliques violatedCliques(const SlotGrid &grid, SlotGrid::Range slotRange, std::span<const SlotCell> cells,
                             Random random, const Deadline &deadline);

} // namespace tl
