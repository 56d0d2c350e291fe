#include "core/solvers/search/negotiation.h"

#include "core/run/parallel.h"
#include "core/solvers/draft/settler.h"
#include "core/solvers/search/geometric_steps.h"
#include "core/solvers/search/limit_prices.h"
#include "core/solvers/search/place_chooser.h"
#include "core/solvers/search/regions.h"

namespace tl {
namespace {

// A penalty is what one slot of overlap costs each of two labels, as a share of the lighter one's weight.
constexpr float kLeastPenalty = 0.5;
constexpr float kMostPenalty = 40;
/// The share by which a penalty rises for an overlap of one slot. It rises less for a longer one, which costs
/// more already.
constexpr float kPenaltyRise = 0.14;
/// The share of a penalty above the least that is forgotten in a round, at the start and at the end.
constexpr double kFirstForgetting = 0.025;
constexpr double kLastForgetting = 0.012;
/// A label that overlaps nothing and stays as it is skips about so many more rounds each time, up to the
/// most.
constexpr double kSkipGrowth = 1.5;
constexpr double kMostSkips = 10;
/// The largest random cost that a label puts on each of its places for one round, at the start and at the
/// end.
constexpr double kFirstNoise = 0.2;
constexpr double kLastNoise = 0.03;
/// After this share of the rounds, nothing is forgotten and penalties rise faster, so that the overlaps die
/// out.
constexpr double kClosingFrom = 0.93;
constexpr float kClosingPenaltyRise = 0.3;

// Where changes have a cost, it takes a change to avoid even the briefest overlap. The following settings
// allow for that, and were set on drives with a cost of 2 and 3 s.

/// An overlap of any length also costs a share of a change. That share starts at `kLeastShareOfChange`, and
/// grows by `kShareOfChangePerPenalty` with the penalty.
constexpr float kLeastShareOfChange = 0.3F;
constexpr float kShareOfChangePerPenalty = 0.2F;
/// The largest penalty is higher by the cost of so many changes.
constexpr float kChangesInMostPenalty = 8;
/// Labels are slower to move, so they need more noise, and penalties that last longer.
constexpr double kNoiseFactorWithChangeCost = 3;
constexpr double kForgettingFactorWithChangeCost = 0.5;

/// Under k, a shown label skips no more rounds than this, so that an overfull slot is soon relieved.
constexpr int kMostSkipsIfShownUnderLimit = 2;
/// The most that a label pays for k in one slot, as a share of its weight. More would drown the sums in
/// rounding errors.
constexpr double kMostLimitCost = 400;

void prefetch([[maybe_unused]] const void *address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

/// The showings of one visit, the last one first.
using SlotShowings = std::vector<NegotiationGrid::SlotShowing>;

/// The state of a negotiation. Its regions may take their turns at once, since each sees the others as they
/// were when the round began. Every `int` that is called a link here is a flat index into the problem's
/// links, or beyond those into its lists of rivals.
class Negotiation {
public:
  Negotiation(const NegotiationGrid &grid, Regions::Parts regions)
      : mGrid(grid), mProblem(grid.problem()), mRegions(std::move(regions)), mVisits(mProblem.visits.size()),
        mShowings(2 * mVisits.size()), mVersions(mShowings.size()), mSkipsLeft(mVisits.size()),
        mLinks(mProblem.linkCount()), mRaisedOnBorder(mRegions.size()),
        mHasChangeCost(mProblem.rules.changeCost > 0) {
    if (mProblem.hasLimit())
      mLimitPrices.emplace(grid);
    IdVector<VisitId, std::size_t> regionOf(mVisits.size());
    for (std::size_t region = 0; region < mRegions.size(); ++region) {
      for (const VisitId visit : mRegions[region])
        regionOf[visit] = region;
    }
    const auto linkBetween = [&](VisitId visit, VisitId otherId) {
      const double ownWeight = mProblem.visits[visit].weight;
      const Problem::Visit &other = mProblem.visits[otherId];
      return LinkState{.share =
                           other.pinned || other.weight >= ownWeight ? 1 : float(other.weight / ownWeight),
                       .source = regionOf[otherId] == regionOf[visit] ? int(otherId) : snapshotOf(otherId)};
    };
    for (const VisitId visit : mProblem.visits.ids()) {
      for (int link = mProblem.links.first(visit); link < mProblem.links.pastLast(visit); ++link) {
        mLinks[link] = linkBetween(visit, mProblem.links.items()[link].other);
        mVisits[visit].meanShare += mLinks[link].share / float(mProblem.links[visit].size());
      }
      for (const VisitId rival : mProblem.rivals[visit]) {
        mLinks.push_back(linkBetween(visit, rival));
        const std::span<const VisitId> ofRival = mProblem.rivals[rival];
        const int position = int(std::ranges::find(ofRival, visit) - ofRival.begin());
        mMirrorsOfRivals.push_back(firstLinkToRivalOf(rival) + position);
      }
    }
  }

  /// `progress` runs from 0 to 1.
  void beginRound(double progress) {
    const bool isClosing = progress >= kClosingFrom;
    if (mLimitPrices)
      mLimitPrices->beginRound(progress, isClosing);
    const double noiseFactor = mHasChangeCost ? kNoiseFactorWithChangeCost : 1;
    mNoise = float(noiseFactor * geometricallyBetween(kFirstNoise, kLastNoise, progress));
    mRise = isClosing ? kClosingPenaltyRise : kPenaltyRise;
    const double forgettingFactor = mHasChangeCost ? kForgettingFactorWithChangeCost : 1;
    if (!isClosing)
      mSurchargeScale *=
          1 - float(forgettingFactor * geometricallyBetween(kFirstForgetting, kLastForgetting, progress));
    if (mSurchargeScale > 1e-6F)
      return;
    // The scale is multiplied into the surcharges before it gets too small for a float.
    for (LinkState &link : mLinks)
      link.surcharge = link.surcharge > 1 ? link.surcharge * mSurchargeScale : 0;
    mSurchargeScale = 1;
  }

  /// Tells each region what the others have done.
  void endRound() {
    for (const VisitId visit : mProblem.visits.ids()) {
      const int snapshot = snapshotOf(visit);
      if (mVersions[snapshot] != mVersions[visit]) {
        mVersions[snapshot] = mVersions[visit];
        mShowings[snapshot] = mShowings[visit];
      }
    }
    for (std::vector<int> &links : mRaisedOnBorder) {
      for (const int link : links) {
        mLinks[link].surcharge = std::max(mirrorOf(link).surcharge, mLinks[link].surcharge);
        mirrorOf(link).surcharge = mLinks[link].surcharge;
      }
      links.clear();
    }
  }

  std::size_t regionCount() const { return mRegions.size(); }

  /// Lets each visit of a region take its best showings at the current penalties.
  template <int kGroups>
  TL_VECTORIZED void giveTurns(std::size_t region, Random random) {
    using Chooser = PlaceChooser<kGroups>;
    Chooser chooser(mGrid);
    std::vector<NewShowing> scratch;
    SlotShowings showings;
    for (const VisitId visit : mRegions[region]) {
      if (mSkipsLeft[visit] > 0) {
        --mSkipsLeft[visit];
        continue;
      }
      VisitState &state = mVisits[visit];
      updateBlocks(visit, scratch);
      // Where changes are free, the pauses between rivals are left to the repair, which cuts a showing short.
      if (mHasChangeCost)
        addBlocksOfRivals(visit);
      chooser.begin(visit);
      const float changeCost = mGrid.changeCostOf(visit);
      for (const SlotBlock &block : state.blocks)
        chooser.charge(block.placeSlots, costPerSlotOf(block, changeCost), block.causesEnd,
                       block.causesStart);
      if (mLimitPrices)
        withdrawAndChargeForLimit(visit, *mLimitPrices, chooser);
      typename Chooser::PerPlace noise;
      for (int placeRank = 0; placeRank < mGrid.placeCount(); ++placeRank)
        Chooser::set(noise, placeRank, mNoise * state.meanShare * float(random.unit()));
      chooser.choose(noise, showings);
      if (showings != mShowings[visit]) {
        mShowings[visit] = showings;
        ++mVersions[visit];
        state.calmTurns = 0;
      }
      mSkipsLeft[visit] = int(std::min(kMostSkips, kSkipGrowth * state.calmTurns) * 2 * random.unit());
      ++state.calmTurns;
      if (mLimitPrices && !showings.empty()) {
        mLimitPrices->addLoad(showings, 1);
        mSkipsLeft[visit] = std::min(mSkipsLeft[visit], kMostSkipsIfShownUnderLimit);
      }
      raisePenalties(visit, mRaisedOnBorder[region]);
    }
  }

  const SlotShowings &showingsOf(VisitId visit) const { return mShowings[visit]; }

private:
  /// Slots of a visit in which another label is in the way, as that label is shown now.
  struct SlotBlock {
    int link = 0;
    NegotiationGrid::PlaceSlots placeSlots;
    bool causesEnd = false;
    bool causesStart = false;
  };
  /// A showing of a neighbour that has changed.
  struct NewShowing {
    int link = 0;
    NegotiationGrid::SlotShowing showing; ///< Its slots count from the first of the visit whose turn it is.
    std::span<const NegotiationGrid::PlaceSlots> blocked =
        {}; ///< What its place would block if it were always shown.
  };
  struct VisitState {
    std::vector<SlotBlock> blocks; ///< They are as they were in the visit's last turn.
    float meanShare = 0;           ///< The mean `share` of its links.
    int calmTurns = 0;             ///< The turns since its showings last changed.
  };
  struct LinkState {
    float share = 1;     ///< The lighter of the two weights, as a share of the own.
    float surcharge = 0; ///< Times `mSurchargeScale`, this is how far the penalty lies above the least.
    int version = 0;     ///< The version of the other visit's showings from which the blocks were made.
    int source = 0;      ///< Where in `mShowings` the other visit's showings are to be read.
  };

  int snapshotOf(VisitId visit) const { return mProblem.visitCount() + visit; }
  int firstLinkToRivalOf(VisitId visit) const {
    return int(mProblem.linkCount()) + mProblem.rivals.first(visit);
  }
  LinkState &mirrorOf(int link) {
    const int amongRivals = link - int(mProblem.linkCount());
    return mLinks[amongRivals < 0 ? mProblem.links.items()[link].mirror : mMirrorsOfRivals[amongRivals]];
  }
  float penaltyOf(int link) const { return kLeastPenalty + mLinks[link].surcharge * mSurchargeScale; }

  float costPerSlotOf(const SlotBlock &block, float changeCost) const {
    float cost = penaltyOf(block.link);
    if (changeCost > 0) {
      const float ofWholeBlock = changeCost * (kLeastShareOfChange + kShareOfChangePerPenalty * cost);
      cost += ofWholeBlock / float(block.placeSlots.to - block.placeSlots.from);
    }
    return mLinks[block.link].share * cost;
  }

  /// Takes the visit's showings out of the load, and charges it the prices that the other labels leave.
  template <typename Chooser>
  void withdrawAndChargeForLimit(VisitId visit, LimitPrices &prices, Chooser &chooser) const {
    prices.addLoad(mShowings[visit], -1);
    const int first = mGrid.firstSlotOf(visit);
    const double perWeight = 1 / mProblem.visits[visit].weight;
    chooser.chargeAllPlaces(
        [&](int slot) { return float(std::min(kMostLimitCost, perWeight * prices.priceIn(first + slot))); });
  }

  /// Lists the showings of the neighbours that have changed since the visit's last turn.
  void findNewShowings(VisitId visit, std::vector<NewShowing> &found) {
    const int first = mGrid.firstSlotOf(visit);
    found.clear();
    for (int link = mProblem.links.first(visit); link < mProblem.links.pastLast(visit); ++link) {
      const int source = mLinks[link].source;
      if (mLinks[link].version == mVersions[source])
        continue;
      mLinks[link].version = mVersions[source];
      for (const NegotiationGrid::SlotShowing &shown : mShowings[source])
        found.push_back(
            {.link = link,
             .showing = {.placeRank = shown.placeRank, .from = shown.from - first, .to = shown.to - first}});
    }
  }

  /// Replaces the blocks of those neighbours that have changed, which are few. The loops write each block and
  /// then keep it or not, since the processor could not predict a branch.
  void updateBlocks(VisitId visit, std::vector<NewShowing> &newShowings) {
    std::vector<SlotBlock> &blocks = mVisits[visit].blocks;
    std::size_t kept = 0;
    for (const SlotBlock block : blocks) {
      const LinkState &link = mLinks[block.link];
      blocks[kept] = block;
      kept += link.version == mVersions[link.source] ? 1 : 0;
    }
    findNewShowings(visit, newShowings);
    // What they block is looked up in one loop and read in the next, so that the processor waits for all that
    // memory at once.
    std::size_t most = kept;
    for (NewShowing &other : newShowings) {
      other.blocked = mGrid.blockedBy(other.link, other.showing.placeRank);
      most += other.blocked.size();
      prefetch(other.blocked.data());
    }
    blocks.resize(most);
    for (const NewShowing &other : newShowings) {
      for (const NegotiationGrid::PlaceSlots blocked : other.blocked) {
        const int from = std::max<int>(blocked.from, other.showing.from);
        const int to = std::min<int>(blocked.to, other.showing.to);
        blocks[kept] = {.link = other.link,
                        .placeSlots = {.placeRank = blocked.placeRank,
                                       .from = std::uint16_t(from),
                                       .to = std::uint16_t(to)},
                        .causesEnd = from == blocked.from,
                        .causesStart = to == blocked.to};
        kept += from < to ? 1 : 0;
      }
    }
    blocks.resize(kept);
  }

  /// Adds the blocks of the rivals that have changed. A rival blocks every place, for its showings and the
  /// pause around them.
  void addBlocksOfRivals(VisitId visit) {
    const int first = mGrid.firstSlotOf(visit);
    const int pause = mGrid.slotsFor(mProblem.pause());
    for (int position = 0; position < std::ssize(mProblem.rivals[visit]); ++position) {
      const int link = firstLinkToRivalOf(visit) + position;
      const int source = mLinks[link].source;
      const SlotShowings &lastFirst = mShowings[source];
      const bool isUnchanged = mLinks[link].version == mVersions[source];
      mLinks[link].version = mVersions[source];
      if (isUnchanged || lastFirst.empty())
        continue;
      const int from = std::max(0, lastFirst.back().from - pause - first);
      const int to = std::min(mGrid.slotCountOf(visit), lastFirst.front().to + pause - first);
      const bool isPauseACause = mProblem.mayReturn(visit) && mProblem.rivals[visit][position] < visit;
      for (int placeRank = 0; placeRank < mGrid.placeCount() && from < to; ++placeRank)
        mVisits[visit].blocks.push_back({.link = link,
                                         .placeSlots = {.placeRank = std::uint16_t(placeRank),
                                                        .from = std::uint16_t(from),
                                                        .to = std::uint16_t(to)},
                                         .causesStart = isPauseACause});
    }
  }

  /// Raises the penalty of each link on which the visit still overlaps another.
  void raisePenalties(VisitId visit, std::vector<int> &raisedOnBorder) {
    const int first = mGrid.firstSlotOf(visit);
    const float mostPenalty = kMostPenalty + kChangesInMostPenalty * mGrid.changeCostOf(visit);
    for (const NegotiationGrid::SlotShowing &shown : mShowings[visit]) {
      for (const SlotBlock &block : mVisits[visit].blocks) {
        const int sharedSlots = std::min(block.placeSlots.to + first, shown.to) -
                                std::max(block.placeSlots.from + first, shown.from);
        // The product leaves one branch, which is nearly always taken, in place of two that are hard to
        // predict.
        if (sharedSlots * int(block.placeSlots.placeRank == shown.placeRank) <= 0)
          continue;
        mSkipsLeft[visit] = 0;
        const float penalty =
            std::min(mostPenalty, penaltyOf(block.link) * (1 + mRise / std::sqrt(float(sharedSlots))));
        LinkState &link = mLinks[block.link];
        link.surcharge = (penalty - kLeastPenalty) / mSurchargeScale;
        const bool isWithinRegion = link.source < mProblem.visitCount();
        if (isWithinRegion)
          mirrorOf(block.link).surcharge = link.surcharge;
        else
          raisedOnBorder.push_back(block.link);
      }
    }
  }

  const NegotiationGrid &mGrid;
  const Problem &mProblem;
  Regions::Parts mRegions;
  IdVector<VisitId, VisitState> mVisits;
  /// The showings of each visit, and after these a *snapshot* of each as it was when the round began.
  std::vector<SlotShowings> mShowings;
  std::vector<int> mVersions;        ///< How often each item of `mShowings` has changed.
  IdVector<VisitId, int> mSkipsLeft; ///< How many turns each visit will skip.
  std::vector<LinkState> mLinks;
  /// For each region, the links whose penalty the region on the other side has yet to hear of.
  std::vector<std::vector<int>> mRaisedOnBorder;
  std::vector<int> mMirrorsOfRivals;       ///< For each link to a rival, the link from that rival.
  std::optional<LimitPrices> mLimitPrices; ///< These exist only under a limit k.
  bool mHasChangeCost;
  float mSurchargeScale = 1; ///< Forgetting lowers this one number, and not each surcharge.
  float mNoise = 0;
  float mRise = 0;
};

Regions::Parts regionsToNegotiateIn(const Problem &problem) {
  if (problem.hasLimit()) {
    // Under k, all labels of a time are neighbours, whether they have a conflict or not.
    Regions::Parts whole(1);
    for (const VisitId visit : problem.visits.ids())
      whole.front().push_back(visit);
    return whole;
  }
  // A round of a small problem takes less time than starting a thread.
  return Regions(problem).cut(problem.visitCount() < Regions::kLeastVisits ? 1 : Regions::countFor(problem));
}

/// Returns the longest part of `wanted` that is free at one place of a visit. A pin takes a whole free span.
EntryShowing longestFreePart(Draft &draft, VisitId visit, int placeRank, Span wanted) {
  const Problem &problem = draft.problem();
  EntryShowing longest;
  for (const EntryId entry : problem.entriesOf(visit)) {
    if (problem.entries[entry].placeRank != placeRank)
      continue;
    draft.forEachFreeSpan(entry, [&](Span free) {
      const Span part = problem.visits[visit].pinned ? free : free.intersection(wanted);
      if (part.length() > longest.span.length() && draft.admits(entry, part))
        longest = {.entry = entry, .span = part};
    });
  }
  return longest;
}

/// Goes from slots back to exact times. The labels keep what is free of their showings, pins and heavy ones
/// first, and then a repair finds their causes.
Plan exactPlanOf(const Negotiation &negotiation, const NegotiationGrid &grid) {
  const Problem &problem = grid.problem();
  std::vector<VisitId> order;
  for (const VisitId visit : problem.visits.ids())
    order.push_back(visit);
  std::ranges::stable_sort(order, std::greater(), [&](VisitId visit) {
    return std::pair(problem.visits[visit].pinned, problem.visits[visit].weight);
  });
  Draft draft(problem);
  for (const VisitId visit : order) {
    const SlotShowings &lastFirst = negotiation.showingsOf(visit);
    VisitPlan showings;
    for (auto rough = lastFirst.rbegin(); rough != lastFirst.rend(); ++rough) {
      const Time earliest = showings.empty() ? -kNever : showings.hull().end + problem.pause();
      const EntryShowing exact = longestFreePart(draft, visit, rough->placeRank,
                                                 grid.spanOf(*rough).intersection({earliest, kNever}));
      if (exact.span.length() >= problem.visits[visit].shortest)
        showings.add(exact);
    }
    if (problem.visits[visit].pinned && showings.empty())
      showings = draft.bestResponse(visit).showings;
    draft.assign(visit, showings);
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace

Plan negotiate(const Problem &problem, double rounds, Random random, const Deadline &deadline) {
  const NegotiationGrid grid(problem, deadline.control());
  Negotiation negotiation(grid, regionsToNegotiateIn(problem));
  for (int round = 0; round < rounds && !deadline.passed(); ++round) {
    negotiation.beginRound(round / rounds);
    const Random seeds(random.next());
    parallelFor(negotiation.regionCount(), deadline.control(), [&](std::size_t region) {
      if (grid.placeCount() <= Float8::kWidth)
        negotiation.giveTurns<1>(region, seeds.branch(region));
      else
        negotiation.giveTurns<NegotiationGrid::kMostPlaces / Float8::kWidth>(region, seeds.branch(region));
    });
    negotiation.endRound();
  }
  return exactPlanOf(negotiation, grid);
}

} // namespace tl
