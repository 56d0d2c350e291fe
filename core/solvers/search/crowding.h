#pragma once

#include "core/solvers/search/negotiation_grid.h"

namespace tl {

/// Says how much each place of a visit would be in the way of other labels, slot by slot. It counts the
/// neighbours that the place overlaps, each by the share of its places that it loses. A neighbour that is
/// crowded itself counts less, since it is seldom shown.
///
/// A negotiation that charges for this at first lets the labels at the fringe of a crowd settle before those
/// in its middle, and lets each turn away from the others. It then needs far fewer rounds.
class Crowding {
public:
  /// The tables hold whole numbers, so that they take little memory. So many of these make one neighbour.
  static constexpr float kStepsPerNeighbour = 10;

  /// Throws Cancelled.
  Crowding(const NegotiationGrid &grid, const Control &control);

  /// Returns a row for each slot of the visit, which has eight entries for each of the grid's groups of
  /// places.
  std::span<const std::uint8_t> tableOf(VisitId visit) const { return mTables[visit]; }

private:
  IdVector<VisitId, std::vector<std::uint8_t>> mTables;
};

} // namespace tl
