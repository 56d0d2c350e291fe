#pragma once

#include "core/solvers/search/negotiation_grid.h"

namespace tl {

/// What a label pays in a negotiation for being one of the k labels of a slot. A slot's price has a lasting
/// part, which rises from round to round while the slot is overfull and falls while it has room, and a part
/// that follows its load at once. This is the method of the augmented Lagrangian. A price is a weight: a
/// label that weighs as much gains nothing from the slot.
class LimitPrices {
public:
  /// The grid's problem must have a k.
  explicit LimitPrices(const NegotiationGrid &grid);

  /// Moves the lasting prices by the loads that the last round has left. `progress` runs from 0 to 1. In a
  /// closing round no price falls, so that no slot stays overfull.
  void beginRound(double progress, bool isClosing);
  /// Adds `amount` to the load in each slot of these showings.
  void addLoad(std::span<const NegotiationGrid::SlotShowing> showings, int amount);
  /// Returns what one more label pays in a slot. The k-th pays a little less than the lasting price, and the
  /// next one a little more.
  double priceIn(int slot) const {
    const Slot &own = mSlots[slot];
    return std::max(0.0, own.price + mStiffness * (own.price + own.scale) * (own.excess + 0.5));
  }

private:
  struct Slot {
    double price = 0; ///< The lasting part of the price.
    double scale = 0; ///< The weight of the label that k would just keep out, if no labels overlapped.
    int excess = 0;   ///< The number of labels that are shown, less k.
  };

  std::vector<Slot> mSlots;
  double mStiffness = 0; ///< The share by which each further label raises a slot's price at once.
};

} // namespace tl
