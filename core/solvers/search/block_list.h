#pragma once

#include "core/run/prefetch.h"
#include "core/solvers/search/negotiation_grid.h"

#include <cstring>

namespace tl {

/// Slots of a visit's place in which another label is in the way, as that label is shown now. They count from
/// the visit's first slot.
struct SlotBlock {
  int link = 0; ///< The negotiation's number for the link to the other label.
  std::uint16_t from = 0;
  std::uint16_t to = 0;
  std::uint8_t placeRank = 0;
  bool causesEnd = false;
  bool causesStart = false;
};

/// Works out what is in the way of one visit in a negotiation. Call `clear`, then `addNeighbour` for each
/// showing of a neighbour, and then `findBlocks`.
///
/// Most of a crowd's time goes into these loops. They write each item and then keep it or not, since the
/// processor could not predict a branch.
class BlockList {
public:
  using PlaceSlots = NegotiationGrid::PlaceSlots;

  void clear() {
    mNeighbourCount = 0;
    mPossibleCount = 0;
  }

  /// Notes a neighbour that is shown from one slot up to another. `possible` is what its place would block if
  /// it were always shown. The neighbour is left out unless it `counts`.
  void addNeighbour(int link, int from, int to, std::span<const PlaceSlots> possible, bool counts) {
    // The blocks are read only after all neighbours are known, so the processor waits for all of them at
    // once.
    prefetch(possible.data());
    roomFor(mNeighbourCount + 1, mNeighbours)[mNeighbourCount] = {.link = link,
                                                                  .from = from,
                                                                  .to = to,
                                                                  .possibleCount = int(possible.size()),
                                                                  .possible = possible.data()};
    mNeighbourCount += counts ? 1 : 0;
    mPossibleCount += counts ? possible.size() : 0;
  }

  /// Cuts what each neighbour's place could block to the slots in which it is shown, and one more at each
  /// end. In exact times a showing lasts until its cause, which lies within that further slot. Without it,
  /// two labels would hand over at a moment at which neither has a cause.
  void findBlocks() {
    gatherPossibleBlocks();
    SlotBlock *blocks = roomFor(mPossibleCount + 1, mBlocks);
    // These copies tell the compiler that the loop does not change the members.
    const Neighbour *neighbours = mNeighbours.data();
    const PlaceSlots *possible = mPossible.data();
    const int *owners = mOwners.data();
    const std::size_t count = mPossibleCount;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < count; ++index) {
      const PlaceSlots whole = possible[index];
      const Neighbour &neighbour = neighbours[owners[index]];
      SlotBlock &block = blocks[kept];
      block.link = neighbour.link;
      block.from = std::uint16_t(std::max<int>(whole.from, neighbour.from - 1));
      block.to = std::uint16_t(std::min<int>(whole.to, neighbour.to + 1));
      block.placeRank = std::uint8_t(whole.placeRank);
      block.causesEnd = neighbour.from <= int(whole.from);
      block.causesStart = neighbour.to >= int(whole.to);
      kept += std::max<int>(whole.from, neighbour.from) < std::min<int>(whole.to, neighbour.to) ? 1 : 0;
    }
    mBlockCount = kept;
  }

  /// Adds a block to those that `findBlocks` has found.
  void add(const SlotBlock &block) {
    roomFor(mBlockCount + 1, mBlocks)[mBlockCount] = block;
    ++mBlockCount;
  }

  std::span<const SlotBlock> blocks() const { return {mBlocks.data(), mBlockCount}; }
  /// Returns how many blocks `findBlocks` has had to look at.
  std::size_t possibleCount() const { return mPossibleCount; }

private:
  struct Neighbour {
    int link = 0;
    int from = 0;
    int to = 0;
    int possibleCount = 0;
    const PlaceSlots *possible = nullptr;
  };

  /// The lists only ever grow, so that no turn spends time on clearing them.
  template <typename Item>
  static Item *roomFor(std::size_t count, std::vector<Item> &items) {
    if (items.size() < count)
      items.resize(2 * count);
    return items.data();
  }

  /// Copies the possible blocks of all neighbours into one list. It copies a fixed number at a time, which is
  /// nearly always enough, and the next neighbour writes over those that were too many.
  void gatherPossibleBlocks() {
    constexpr int kAtOnce = NegotiationGrid::kPadding;
    PlaceSlots *possible = roomFor(mPossibleCount + kAtOnce, mPossible);
    int *owners = roomFor(mPossibleCount + kAtOnce, mOwners);
    const int neighbourCount = int(mNeighbourCount);
    for (int owner = 0; owner < neighbourCount; ++owner) {
      const Neighbour neighbour = mNeighbours[owner];
      int copied = 0;
      do {
        std::memcpy(possible + copied, neighbour.possible + copied, kAtOnce * sizeof(PlaceSlots));
        std::fill_n(owners + copied, kAtOnce, owner);
        copied += kAtOnce;
      } while (copied < neighbour.possibleCount);
      possible += neighbour.possibleCount;
      owners += neighbour.possibleCount;
    }
  }

  std::vector<Neighbour> mNeighbours;
  std::size_t mNeighbourCount = 0;
  std::vector<PlaceSlots> mPossible;
  /// For each item of `mPossible`, this holds the index in `mNeighbours` of the label that would block it.
  std::vector<int> mOwners;
  std::size_t mPossibleCount = 0;
  std::vector<SlotBlock> mBlocks;
  std::size_t mBlockCount = 0;
};

} // namespace tl
