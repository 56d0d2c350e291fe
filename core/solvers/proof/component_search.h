#pragma once

#include "core/solvers/bounds/frame_relaxation.h"
#include "core/solvers/bounds/relaxation.h"

namespace tl {

/// The best plan and the best bound of one component, while the two close in on each other.
class ComponentSearch {
public:
  /// A bound within this share of the value counts as a proof.
  static constexpr double kTolerance = 1e-9;

  ComponentSearch(const Problem &problem, Plan start, Random random);

  const Problem &problem() const { return *mProblem; }
  const Plan &best() const { return mBest; }
  double value() const { return mValue; }
  double bound() const { return isClosed() ? mValue : mBound; }
  bool isClosed() const { return mBound <= mValue * (1 + kTolerance); }
  /// Null before the first `tighten`, and unless the problem is plain.
  const Relaxation *relaxation() const { return mRelaxation.get(); }
  /// What is left for an ILP. Null if that is not known yet, or has more than so many variables.
  const Choices *choicesWithin(int mostVariables, const Control &control);
  /// Rows that tighten that ILP.
  std::vector<Row> pricedRows() const;

  /// Takes whatever is better in a valid plan. This and the next throw std::logic_error if the bound then
  /// lies below the value.
  void offer(const Plan &plan);
  void lowerUpperBound(double bound);
  /// Lowers the Lagrangian bound, and in a plain problem narrows the choices with it. Later rounds do more.
  /// Returns the work, in the annealer's units. It leaves out a relaxation that the run's `budget` of work is
  /// too small for.
  double tighten(int round, double budget, const Deadline &deadline);

private:
  const Problem *mProblem;
  Random mRandom;
  Plan mBest;
  double mValue;
  double mMostWorth = 0; ///< With every label shown all the time.
  double mBound = 0;
  std::unique_ptr<Relaxation> mRelaxation;
  std::unique_ptr<FrameRelaxation> mFrames;
  std::unique_ptr<Choices> mAllChoices;
};

} // namespace tl
