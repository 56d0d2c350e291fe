#pragma once

#include "core/solvers/bounds/clique_sweep.h"
#include "core/solvers/bounds/limit_rows.h"
#include "core/solvers/bounds/multiplier.h"

#include <memory>
#include <unordered_set>

namespace tl {

/// What a fractional plan makes of one entry.
struct FractionalShowing {
  EntryId entry;
  Span span;       ///< From the median start to the median end.
  float share = 0; ///< How much of the plan shows the entry at all, from 0 to 1.
};

/// The Lagrangian relaxation for a problem of the basic form. It has a variable for each event at which a
/// label can start or end. Its rows are not enforced but have a price, so each entry can choose alone. Any
/// prices give a true bound.
///
/// A running mean of the entries' choices is the *fractional plan*, and each row's multiplier moves with how
/// far that plan violates it. Rows are added when they are violated, and dropped when they have long had no
/// price.
class EventRelaxation {
public:
  /// The problem and the control must outlive this. Throws Cancelled.
  EventRelaxation(const Problem &problem, Random random, const Control &control);

  /// Returns about how much work the constructor takes, and `narrow` too. Neither stops at a deadline.
  static double setUpWork(const Problem &problem);

  /// Updates the multipliers so many times, or until the bound is down to `enough`. Each call goes on where
  /// the last one ended.
  void tighten(int iterations, double enough, const Deadline &deadline);
  /// Returns how many iterations this much work pays for.
  int iterationsWithin(double work) const {
    constexpr double kWorkPerVariable = 5;
    return int(std::min(1e9, work / kWorkPerVariable / (1 + choices().variableCount())));
  }
  /// Drops the choices that no plan worth `incumbent` or more can take. This is known as reduced-cost fixing.
  void narrow(double incumbent);

  /// No valid plan is worth more than both this and the last `incumbent`.
  double bound() const { return mBound; }
  const Choices &choices() const { return *mChoices; }
  /// Returns the rows that had a price at the best bound, without those for k and for witnesses.
  std::vector<Row> bindingRows() const;
  std::vector<FractionalShowing> fractionalPlan() const;
  /// Returns how far the fractional plan is from showing the entry for just this span, in weight ×
  /// milliseconds.
  double disagreement(EntryId entry, Span shown) const;

private:
  void addRow(const Row &row, const Multiplier &multiplier);
  void rebuildRows();
  double scaleOf(const Row &row) const;
  void separateRows(const Deadline &deadline);
  void updateMultipliers(const StepSizes::Step &step);
  double solveSubproblems(float averaging);
  void keepIfBest(double bound);
  std::vector<float> valuesIn(const Choices &narrowed) const;

  const Problem &mProblem;
  Random mRandom;
  std::unique_ptr<Choices> mChoices;
  std::unique_ptr<CliqueSweep> mSweep;
  LimitRows mLimits;
  double mMeanLength = 0; ///< The mean length of an entry.

  std::vector<Row> mRows;
  Grouped<int> mAdded;      ///< This lists the variables that each row adds.
  Grouped<int> mSubtracted; ///< This lists the variables that each row subtracts.
  std::unordered_set<std::uint64_t> mRowHashes;
  std::vector<Multiplier> mMultipliers; ///< Those of `mLimits` come first, and then those of `mRows`.
  std::vector<double> mPrices;          ///< One for each multiplier.
  std::vector<double> mCosts;           ///< What each variable pays at these prices.
  std::vector<float> mValues;           ///< The value of each variable in the fractional plan.
  double mBound = HUGE_VAL;
  StepSizes mStepSizes;
};

} // namespace tl
