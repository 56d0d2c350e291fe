#pragma once

#include "core/solvers/bounds/frame_cliques.h"
#include "core/solvers/bounds/pace.h"
#include "core/solvers/bounds/price.h"
#include "core/solvers/bounds/rows.h"

namespace tl {

/// The Lagrangian bound for places and returns. It moves its prices as Relaxation does, but sees the problem
/// in frames: a variable for each start and end of each place would be millions on an ordinary route.
class FrameRelaxation {
public:
  /// The fractional plan starts as `start`.
  FrameRelaxation(const Problem &problem, const Plan &start, Random random);

  /// Each call goes on where the last one ended. Stops early once the bound is `enough`.
  void tighten(int iterations, double enough, const Deadline &deadline);
  /// No valid plan is worth more. May be infinite.
  double bound() const { return mBound; }
  /// For an ILP.
  std::vector<Row> pricedRows() const;

private:
  void renewRows(const Deadline &deadline);
  void movePrices(double pull, double step);
  double respond(float blend);
  void inParts(std::size_t count, const std::function<void(std::size_t, std::size_t, int)> &work) const;

  const Problem &mProblem;
  std::optional<Frames> mFrames;
  Random mRandom;
  Control mControl;
  std::vector<FrameClique> mRows;
  std::vector<Price> mPrices; ///< For each frame of the row: those of k, one a frame, and then mRows.
  std::vector<double> mAsked;
  std::size_t mLimitRows = 0;
  std::vector<float> mShown;      ///< The fractional plan.
  std::vector<float> mShownSoFar; ///< Its sums over the earlier frames.
  std::vector<double> mCostSteps;
  std::vector<float> mCosts;
  double mBound = HUGE_VAL;
  Pace mPace{{.pull = 0.15, .step = 0.05, .blend = 0.15}, 10};
};

} // namespace tl
