#include "core/solvers/search/negotiation.h"

#include "core/run/parallel.h"
#include "core/solvers/search/geometric_steps.h"
#include "core/solvers/search/limit_prices.h"
#include "core/solvers/search/pacer.h"
#include "core/solvers/search/place_chooser.h"
#include "core/solvers/search/regions.h"
#include "core/solvers/search/slot_plan.h"

#include <numeric>
#include <utility>

namespace tl {
namespace {

/// NegotiationTuning explains the unit of a penalty.
constexpr float kMostPenalty = 40;
/// No label skips much more than so many rounds.
constexpr double kMostSkips = 80;
/// A negotiation from a plan begins as if this share of a whole one were done. Earlier, it would forget the
/// plan.
constexpr double kProgressOfRenegotiation = 0.6;

// Where changes have a cost, it takes a change to avoid even the briefest overlap. The following settings
// allow for that, and were set on drives with a cost of 2 and 3 s.

/// An overlap of any length also costs a share of a change. That share starts at `kLeastShareOfChange`, and
/// grows by `kShareOfChangePerPenalty` with the penalty.
constexpr float kLeastShareOfChange = 0.35F;
constexpr float kShareOfChangePerPenalty = 0.2F;
/// The largest penalty is higher by the cost of so many changes.
constexpr float kChangesInMostPenalty = 8;

/// Under k, a shown label skips no more rounds than this, so that an overfull slot is soon relieved.
constexpr int kMostSkipsIfShownUnderLimit = 2;
/// The most that a label pays for k in one slot, as a share of its weight. More would drown the sums in
/// rounding errors.
constexpr double kMostLimitCost = 400;

// These are the measured costs of the parts of a round, in the units in which a Draft counts its work.
constexpr double kWorkPerSkip = 0.6;
constexpr double kWorkPerTurn = 27;
constexpr double kWorkPerLinkInTurn = 0.6;
constexpr double kWorkPerPossibleBlock = 1.55;
constexpr double kWorkPerSlotAndGroup = 0.7;

using SlotShowings = NegotiationGrid::SlotShowings;

/// The state of a negotiation. Its regions may take their turns at once, since each sees the others as they
/// were when the round began. Every `int` that is called a link here is a flat index into the problem's
/// links, or beyond those into its lists of rivals.
class Negotiation {
public:
  /// `crowding` is null if that has no cost.
  Negotiation(const NegotiationGrid &grid, const Crowding *crowding, const NegotiationTuning &tuning,
              Regions::Parts regions, const SlotPlan &start)
      : mGrid(grid), mCrowding(crowding), mTuning(tuning), mProblem(grid.problem()),
        mRegions(std::move(regions)), mVisits(mProblem.visits.size()), mShowings(2 * mVisits.size()),
        mHulls(mShowings.size()), mRaisedOnBorder(mRegions.size()) {
    linkVisits();
    if (mProblem.hasLimit())
      mLimitPrices.emplace(grid);
    for (const VisitId visit : mProblem.visits.ids()) {
      show(visit, start[visit]);
      if (mLimitPrices)
        mLimitPrices->addLoad(start[visit], 1);
    }
    endRound();
  }

  /// `progress` runs from 0 to 1.
  void beginRound(double progress) {
    const bool isClosing = progress >= mTuning.closingFrom;
    if (mLimitPrices)
      mLimitPrices->beginRound(progress, isClosing);
    mLeastPenalty =
        float(geometricallyBetween(mTuning.firstLeastPenalty, mTuning.lastLeastPenalty, progress));
    mNoise = float(geometricallyBetween(mTuning.firstNoise, mTuning.lastNoise, progress));
    const double untilClosing = std::max(0.0, 1 - progress / mTuning.closingFrom);
    mCostOfCrowding =
        float(mTuning.costOfCrowding * untilClosing * untilClosing) / Crowding::kStepsPerNeighbour;
    if (!isClosing)
      mSurchargeScale *= 1 - mTuning.forgetting;
    if (mSurchargeScale > 1e-6F)
      return;
    // The scale is multiplied into the surcharges before it gets too small for a float.
    for (LinkState &link : mLinks)
      link.surcharge = link.surcharge > 1 ? link.surcharge * mSurchargeScale : 0;
    mSurchargeScale = 1;
  }

  /// Tells each region what the others have done.
  void endRound() {
    for (const VisitId visit : mOnBorder)
      show(snapshotOf(visit), mShowings[visit]);
    for (std::vector<int> &links : mRaisedOnBorder) {
      for (const int link : links) {
        mLinks[link].surcharge = std::max(mirrorOf(link).surcharge, mLinks[link].surcharge);
        mirrorOf(link).surcharge = mLinks[link].surcharge;
      }
      links.clear();
    }
  }

  std::size_t regionCount() const { return mRegions.size(); }

  /// Lets each visit of a region take its best showings at the current penalties. Returns the work of that.
  template <int kGroups>
  TL_VECTORIZED double giveTurns(std::size_t region, Random random) {
    PlaceChooser<kGroups> chooser(mGrid);
    BlockList inTheWay;
    std::vector<int> scratch;
    SlotShowings showings;
    double work = kWorkPerSkip * double(mRegions[region].size());
    for (const VisitId visit : mRegions[region]) {
      if (mVisits[visit].skipsLeft > 0) {
        --mVisits[visit].skipsLeft;
        continue;
      }
      findShownNeighbours(visit, inTheWay, scratch);
      chooser.begin(visit);
      inTheWay.findBlocks();
      addBlocksOfRivals(visit, inTheWay);
      chooseShowings(visit, inTheWay, chooser, random, showings);
      adopt(visit, showings, random);
      raisePenalties(visit, inTheWay, mRaisedOnBorder[region]);
      work += kWorkPerTurn + kWorkPerLinkInTurn * double(mProblem.links[visit].size()) +
              kWorkPerPossibleBlock * double(inTheWay.possibleCount()) +
              kWorkPerSlotAndGroup * kGroups * mGrid.slotCountOf(visit);
    }
    return work;
  }

  SlotPlan plan() const {
    SlotPlan plan(mVisits.size());
    std::copy_n(mShowings.begin(), plan.size(), plan.begin());
    return plan;
  }

private:
  /// The slots from a visit's first start to its last end. Both are 0 if it is hidden.
  struct Hull {
    int from = 0;
    int to = 0;
  };
  struct VisitState {
    float meanShare = 0; ///< The mean `share` of its links.
    int calmTurns = 0;   ///< The turns since its showings last changed.
    int skipsLeft = 0;   ///< How many turns it will skip.
  };
  struct LinkState {
    float share = 1;     ///< The lighter of the two weights, as a share of the own.
    float surcharge = 0; ///< Times `mSurchargeScale`, this is how far the penalty lies above the least.
    int source = 0;      ///< Where in `mShowings` the other visit's showings are to be read.
    /// The slots of the conflict, counted from the own visit's first.
    std::uint16_t from = 0;
    std::uint16_t to = 0;

    /// Whether the conflict overlaps these slots. It has no branch that the processor would have to guess.
    bool overlaps(int otherFrom, int otherTo) const {
      return (int(otherFrom < to) & int(otherTo > from)) != 0;
    }
  };

  void linkVisits() {
    IdVector<VisitId, std::size_t> regionOf(mVisits.size());
    for (std::size_t region = 0; region < mRegions.size(); ++region) {
      for (const VisitId visit : mRegions[region])
        regionOf[visit] = region;
    }
    VisitFlags isOnBorder(mVisits.size());
    const auto addLink = [&](VisitId visit, VisitId other, Span span) {
      const bool crossesBorder = regionOf[other] != regionOf[visit];
      if (crossesBorder && std::exchange(isOnBorder[other], 1) == 0)
        mOnBorder.push_back(other);
      const NegotiationGrid::PlaceSlots ofSpan = mGrid.slotsOf(visit, 0, span);
      mLinks.push_back({.share = mGrid.shareAtStake(visit, other),
                        .source = crossesBorder ? snapshotOf(other) : int(other),
                        .from = std::uint16_t(ofSpan.from),
                        .to = std::uint16_t(ofSpan.to)});
    };
    mLinks.reserve(mProblem.linkCount() + mProblem.rivals.items().size());
    for (const VisitId visit : mProblem.visits.ids()) {
      for (const Problem::Link &link : mProblem.links[visit]) {
        addLink(visit, link.other, link.span);
        mVisits[visit].meanShare += mLinks.back().share / float(mProblem.links[visit].size());
      }
    }
    for (const VisitId visit : mProblem.visits.ids()) {
      for (const VisitId rival : mProblem.rivals[visit]) {
        addLink(visit, rival, mProblem.visits[visit].span);
        const std::span<const VisitId> ofRival = mProblem.rivals[rival];
        const int position = int(std::ranges::find(ofRival, visit) - ofRival.begin());
        mMirrorsOfRivals.push_back(firstLinkToRivalOf(rival) + position);
      }
    }
  }

  int snapshotOf(VisitId visit) const { return mProblem.visitCount() + visit; }
  int firstLinkToRivalOf(VisitId visit) const {
    return int(mProblem.linkCount()) + mProblem.rivals.first(visit);
  }
  LinkState &mirrorOf(int link) {
    const int amongRivals = link - int(mProblem.linkCount());
    return mLinks[amongRivals < 0 ? mProblem.links.items()[link].mirror : mMirrorsOfRivals[amongRivals]];
  }
  float penaltyOf(int link) const { return mLeastPenalty + mLinks[link].surcharge * mSurchargeScale; }

  /// `source` is a visit or its snapshot.
  void show(int source, const SlotShowings &showings) {
    mShowings[source] = showings;
    mHulls[source] =
        showings.empty() ? Hull() : Hull{.from = showings.back().from, .to = showings.front().to};
  }

  /// Lists the showings of the visit's neighbours that overlap their conflicts with it.
  void findShownNeighbours(VisitId visit, BlockList &inTheWay, std::vector<int> &shownLinks) const {
    const int first = mGrid.firstSlotOf(visit);
    const int firstLink = mProblem.links.first(visit);
    const int pastLastLink = mProblem.links.pastLast(visit);
    shownLinks.resize(std::max(shownLinks.size(), mProblem.links[visit].size()));
    std::size_t count = 0;
    for (int link = firstLink; link < pastLastLink; ++link) {
      const Hull hull = mHulls[mLinks[link].source];
      // Each link is written and then kept or not, since the processor could not predict a branch.
      shownLinks[count] = link;
      count += mLinks[link].overlaps(hull.from - first, hull.to - first) ? 1 : 0;
    }
    for (const int link : std::span(shownLinks).first(count))
      mGrid.expect(visit, link - firstLink);
    inTheWay.clear();
    for (const int link : std::span(shownLinks).first(count)) {
      const LinkState state = mLinks[link];
      for (const NegotiationGrid::SlotShowing shown : mShowings[state.source]) {
        inTheWay.addNeighbour(link, shown.from - first, shown.to - first,
                              mGrid.blockedBy(visit, link - firstLink, shown.placeRank),
                              state.overlaps(shown.from - first, shown.to - first));
      }
    }
  }

  /// A rival blocks every place, for its showings and the pause around them.
  void addBlocksOfRivals(VisitId visit, BlockList &inTheWay) const {
    const int first = mGrid.firstSlotOf(visit);
    for (int position = 0; position < std::ssize(mProblem.rivals[visit]); ++position) {
      const int link = firstLinkToRivalOf(visit) + position;
      const Hull hull = mHulls[mLinks[link].source];
      const int pause = mGrid.slotsFor(mProblem.pause());
      const int from = std::max(0, hull.from - pause - first);
      const int to = std::min(mGrid.slotCountOf(visit), hull.to + pause - first);
      if (hull.to == 0 || from >= to)
        continue;
      const bool isPauseACause = mProblem.mayReturn(visit) && mProblem.rivals[visit][position] < visit;
      for (int placeRank = 0; placeRank < mGrid.placeCount(); ++placeRank)
        inTheWay.add({.link = link,
                      .from = std::uint16_t(from),
                      .to = std::uint16_t(to),
                      .placeRank = std::uint8_t(placeRank),
                      .causesStart = isPauseACause});
    }
  }

  float costPerSlotOf(const SlotBlock &block, float changeCost) const {
    float cost = penaltyOf(block.link);
    if (changeCost > 0) {
      const float ofWholeBlock = changeCost * (kLeastShareOfChange + kShareOfChangePerPenalty * cost);
      cost += ofWholeBlock / float(block.to - block.from);
    }
    return mLinks[block.link].share * cost;
  }

  /// Charges a visit for all that has a cost, and writes its best showings. Under k, it takes the visit's old
  /// showings out of the load, so that the visit pays the prices that the other labels leave.
  template <typename Chooser>
  void chooseShowings(VisitId visit, const BlockList &inTheWay, Chooser &chooser, Random &random,
                      SlotShowings &showings) {
    const float changeCost = mGrid.changeCostOf(visit);
    for (const SlotBlock &block : inTheWay.blocks())
      chooser.charge(block, costPerSlotOf(block, changeCost));
    if (mCrowding && mCostOfCrowding > 0)
      chooser.chargeForCrowding(mCrowding->tableOf(visit), mCostOfCrowding);
    if (mLimitPrices) {
      LimitPrices &prices = *mLimitPrices;
      prices.addLoad(mShowings[visit], -1);
      const int first = mGrid.firstSlotOf(visit);
      const double perWeight = 1 / mProblem.visits[visit].weight;
      chooser.chargeAllPlaces([&](int slot) {
        return float(std::min(kMostLimitCost, perWeight * prices.priceIn(first + slot)));
      });
    }
    typename Chooser::PerPlace noise;
    for (int placeRank = 0; placeRank < mGrid.placeCount(); ++placeRank)
      Chooser::set(noise, placeRank, mNoise * mVisits[visit].meanShare * float(random.unit()));
    chooser.choose(noise, showings);
  }

  /// Gives a visit the showings that it has chosen, and decides when its next turn is.
  void adopt(VisitId visit, const SlotShowings &showings, Random &random) {
    VisitState &state = mVisits[visit];
    if (showings != mShowings[visit]) {
      show(visit, showings);
      state.calmTurns = 0;
    }
    state.skipsLeft = int(std::min(kMostSkips, mTuning.skipGrowth * state.calmTurns) * 2 * random.unit());
    ++state.calmTurns;
    if (mLimitPrices && !showings.empty()) {
      mLimitPrices->addLoad(showings, 1);
      state.skipsLeft = std::min(state.skipsLeft, kMostSkipsIfShownUnderLimit);
    }
  }

  /// Raises the penalty of each link on which the visit still overlaps another.
  void raisePenalties(VisitId visit, const BlockList &inTheWay, std::vector<int> &raisedOnBorder) {
    const int first = mGrid.firstSlotOf(visit);
    const float mostPenalty = kMostPenalty + kChangesInMostPenalty * mGrid.changeCostOf(visit);
    for (const NegotiationGrid::SlotShowing shown : mShowings[visit]) {
      for (const SlotBlock &block : inTheWay.blocks()) {
        const int sharedSlots =
            std::min(block.to + first, shown.to) - std::max(block.from + first, shown.from);
        // The product leaves one branch, which is nearly always taken, in place of two that are hard to
        // predict.
        if (sharedSlots * int(block.placeRank == shown.placeRank) <= 0)
          continue;
        mVisits[visit].skipsLeft = 0;
        const float rise = mTuning.penaltyRise / std::sqrt(std::sqrt(float(sharedSlots)));
        const float penalty = std::min(mostPenalty, penaltyOf(block.link) * (1 + rise));
        LinkState &link = mLinks[block.link];
        link.surcharge = (penalty - mLeastPenalty) / mSurchargeScale;
        const bool isWithinRegion = link.source < mProblem.visitCount();
        if (isWithinRegion)
          mirrorOf(block.link).surcharge = link.surcharge;
        else
          raisedOnBorder.push_back(block.link);
      }
    }
  }

  const NegotiationGrid &mGrid;
  const Crowding *mCrowding;
  NegotiationTuning mTuning;
  const Problem &mProblem;
  Regions::Parts mRegions;
  IdVector<VisitId, VisitState> mVisits;
  /// The showings of each visit, and after these a *snapshot* of each as it was when the round began.
  std::vector<SlotShowings> mShowings;
  std::vector<Hull> mHulls; ///< There is one for each item of `mShowings`.
  /// These visits have a neighbour in another region, so their snapshots are renewed after each round.
  std::vector<VisitId> mOnBorder;
  std::vector<LinkState> mLinks;
  /// For each region, the links whose penalty the region on the other side has yet to hear of.
  std::vector<std::vector<int>> mRaisedOnBorder;
  std::vector<int> mMirrorsOfRivals;       ///< For each link to a rival, the link from that rival.
  std::optional<LimitPrices> mLimitPrices; ///< These exist only under a limit k.
  float mSurchargeScale = 1;               ///< Forgetting lowers this one number, and not each surcharge.
  float mLeastPenalty = 0;
  float mNoise = 0;
  float mCostOfCrowding = 0; ///< What a slot costs for each step of its crowding.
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

/// A small problem is prepared before a thread has started.
Control controlToPrepare(const Problem &problem, Control control) {
  if (problem.visitCount() < Regions::kLeastVisits)
    control.threads = 1;
  return control;
}

} // namespace

double Negotiator::workOfRound(const Problem &problem) {
  // Under k most labels stay hidden and skip their turns, and a turn hardly meets a neighbour.
  const double perVisit = problem.hasLimit() ? 45 : 62;
  const double perOverlap = problem.hasLimit() ? 0.003 : 0.047;
  return perVisit * problem.visitCount() + perOverlap * double(problem.overlapCount());
}

double Negotiator::workToPrepare(const Problem &problem) {
  return 5 * double(problem.overlapCount());
}

Negotiator::Negotiator(const Problem &problem, const Control &control)
    : mTuning(negotiationTuningFor(problem)),
      mGrid(problem, mTuning.fineness, controlToPrepare(problem, control)) {
  if (mTuning.costOfCrowding > 0)
    mCrowding.emplace(mGrid, controlToPrepare(problem, control));
}

Plan Negotiator::negotiate(double work, Random random, const Deadline &deadline) const {
  return run(Plan(mGrid.problem().visits.size()), 0, work, random, deadline);
}

Plan Negotiator::renegotiate(const Plan &start, double work, Random random, const Deadline &deadline) const {
  return run(start, kProgressOfRenegotiation, work, random, deadline);
}

Plan Negotiator::run(const Plan &start, double firstProgress, double work, Random random,
                     const Deadline &deadline) const {
  Negotiation negotiation(mGrid, mCrowding ? &*mCrowding : nullptr, mTuning,
                          regionsToNegotiateIn(mGrid.problem()), slotPlanOf(start, mGrid));
  std::vector<double> workOfRegions(negotiation.regionCount());
  Pacer pacer(work, deadline);
  while (const std::optional<double> progress = pacer.nextProgress()) {
    negotiation.beginRound(std::lerp(firstProgress, 1.0, *progress));
    const Random seeds(random.next());
    parallelFor(workOfRegions.size(), deadline.control(), [&](std::size_t region) {
      constexpr int kMostGroups = NegotiationGrid::kMostPlaces / Float8::kWidth;
      workOfRegions[region] = mGrid.groupCount() == 1
                                  ? negotiation.giveTurns<1>(region, seeds.branch(region))
                                  : negotiation.giveTurns<kMostGroups>(region, seeds.branch(region));
    });
    negotiation.endRound();
    pacer.addWork(std::accumulate(workOfRegions.begin(), workOfRegions.end(), 0.0));
  }
  return exactPlanOf(negotiation.plan(), mGrid);
}

} // namespace tl
