#pragma once

#include "core/solvers/bounds/clique_sweep.h"
#include "core/solvers/bounds/limit_rows.h"
#include "core/solvers/bounds/pace.h"
#include "core/solvers/bounds/price.h"

#include <memory>
#include <unordered_set>

namespace tl {

/// A Lagrangian bound for a plain problem. Rows get a price in place of being enforced, so each presence
/// chooses alone; any prices give a true bound.
///
/// Prices follow an augmented Lagrangian: a running mean of the presences' choices is a fractional schedule,
/// and each row's price moves with how far that breaks it. Rows are added when it breaks them and dropped
/// when idle.
class Relaxation {
public:
  Relaxation(const Problem &problem, Random random, const Control &control);

  /// About what setting up takes, in the annealer's units, and narrowing too. Neither stops at a deadline.
  static double setUpWork(const Problem &problem);

  /// Moves the prices in ever finer steps; each call goes on where the last one ended.
  /// Stops early once the bound is `enough`.
  void tighten(int iterations, double enough, const Deadline &deadline);
  /// Drops the choices that no schedule worth `incumbent` or more can take (reduced-cost fixing).
  void narrow(double incumbent);

  /// No valid schedule is worth more than this or the last `incumbent`.
  double bound() const { return mBound; }
  const Choices &choices() const { return *mChoices; }
  /// The rows that have a price, without those of k.
  std::vector<Row> pricedRows() const;
  /// What the fractional schedule makes of a presence.
  struct Leaning {
    int presence = 0;
    Span activity;
    float shown = 0; ///< From 0 to 1.
  };
  std::vector<Leaning> leanings() const;
  /// How far the fractional schedule is from showing the presence just during `activity`, in worth.
  double disagreement(int presence, Span activity) const;

private:
  void bind();
  void addRow(const Row &row, const Price &price);
  void renewRows(const Deadline &deadline);
  void movePrices(double pull, double step);
  double respond(float blend);
  void keepIfBest(double bound);

  const Problem &mProblem;
  Random mRandom;
  std::unique_ptr<Choices> mChoices;
  std::unique_ptr<CliqueSweep> mSweep;
  LimitRows mLimits;
  double mMeanLength = 0;

  std::vector<Row> mRows;
  Grouped<int> mPlus; ///< The variables of each row, by sign.
  Grouped<int> mMinus;
  std::unordered_set<std::uint64_t> mRowHashes;
  std::vector<Price> mPrices; ///< The k rows, then mRows.
  std::vector<double> mAsked;
  std::vector<double> mCosts;
  std::vector<float> mValues;
  double mBound;
  Pace mPace{{.pull = 0.04, .step = 0.028, .blend = 0.1}, 20};
};

} // namespace tl
