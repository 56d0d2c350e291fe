#pragma once

#include "core/run/random.h"
#include "core/solvers/draft/draft.h"
#include "core/solvers/draft/visit_index.h"

namespace tl {

/// Makes a draft valid again after changes. Each label that a change has *disturbed* takes its best response,
/// the largest gain first, until nothing moves. This is the second half of every annealing move, and the
/// repair step of the other searches.
class Settler {
public:
  /// If `mayChange` is given, only the visits that are marked in it may change. Both arguments must outlive
  /// this.
  explicit Settler(Draft &draft, const VisitFlags *mayChange = nullptr);

  /// Assigns showings to a visit, and notes whom that disturbs.
  void change(VisitId visit, VisitPlan showings);
  /// Assigns showings to a visit, and moves whatever is in their way. Returns false if that cannot be done.
  bool force(VisitId visit, const VisitPlan &showings, Random &random);
  /// Lets the disturbed labels respond. Returns false if they keep taking each other's witnesses away, and
  /// the draft must then be rolled back. `movesLast` responds only after all others. `noise` is the share by
  /// which the gains are blurred when they are compared.
  bool settle(Random &random, VisitId movesLast = VisitId::none(), double noise = 0);
  /// Gives up a move: forgets whom it has disturbed, and rolls the draft back.
  void abandon();

  /// Turns any draft without overlaps into a valid one, and commits it.
  void repair();
  /// Shows each hidden visit that fits in, changes no other, and commits that.
  void fill();

private:
  /// A change that a disturbed visit would like to make.
  struct Offer {
    double priority = 0;
    VisitId visit;
    VisitPlan showings;
    std::size_t journalSize = 0; ///< The length of the draft's journal when the offer was made.
    bool operator<(const Offer &other) const {
      return priority < other.priority || (priority == other.priority && visit > other.visit);
    }
  };
  /// A visit that might gain from a showing that has gone.
  struct Beneficiary {
    double gain = 0;
    VisitId visit;
    auto operator<=>(const Beneficiary &) const = default;
  };

  bool mayChange(VisitId visit) const { return !mMayChange || (*mMayChange)[visit]; }
  void disturb(VisitId visit);
  void disturbAll();
  bool isDisturbedBy(VisitId visit, Span blockBefore, Span blockAfter) const;
  void noteWhatWasGivenUp(VisitId visit, const VisitPlan &before);
  void disturbAround(VisitId visit, const EntryShowing &gone);
  void disturbBestBeneficiaries(Random &random);
  void disturbThoseKeptOutByLimit();
  bool findThoseInTheWay(VisitId visit, const VisitPlan &showings);
  VisitId chooseLabelToHide(VisitId forced, Span shown, Time instant, Random &random);
  bool restoreLimit(VisitId forced, Span shown, Random &random);
  bool collectOffers(Random &random, VisitId movesLast, double noise);
  bool settleWithin(std::size_t steps, Random &random, VisitId movesLast, double noise);
  void hideInvalid();
  void forget();

  Draft &mDraft;
  const Problem &mProblem;
  const VisitFlags *mMayChange;
  std::optional<VisitIndex> mIndex; ///< It exists only under a limit k.
  std::vector<VisitId> mDisturbed;
  VisitFlags mIsDisturbed;
  std::vector<Beneficiary> mBeneficiaries;
  std::vector<Offer> mOffers; ///< A heap with the highest priority on top.
  bool mIsRepairing = false;
  IdVector<VisitId, int>
      mChangesLeft; ///< It is empty unless a repair limits how often each visit may change.
  std::vector<VisitId> mInTheWay;
  std::vector<Span> mFreed;      ///< Under k, the showings that have been given up since the last offers.
  std::vector<Span> mBelowLimit; ///< Scratch space for the spans in which fewer than k labels are shown.
};

} // namespace tl
