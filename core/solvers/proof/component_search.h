#pragma once

#include "core/solvers/proof/relaxation.h"

namespace tl {

/// The best schedule and the best bound of one component, while the two close in on each other.
class ComponentSearch {
public:
  /// A bound within this share of the value counts as a proof.
  static constexpr double kTolerance = 1e-9;

  ComponentSearch(const Problem &problem, Schedule start, Random random);

  const Problem &problem() const { return *mProblem; }
  const Schedule &best() const { return mBest; }
  double value() const { return mValue; }
  double bound() const { return isClosed() ? mValue : mBound; }
  bool isClosed() const { return mBound <= mValue * (1 + kTolerance); }
  /// Null before the first `tighten`.
  const Relaxation *relaxation() const { return mRelaxation.get(); }

  /// Takes whatever is better in a valid schedule.
  void offer(const Schedule &schedule);
  void lowerBound(double bound) { mBound = std::min(mBound, bound); }
  /// Lowers the Lagrangian bound and narrows the choices with it.
  void tighten(int iterations, const Deadline &deadline);

private:
  const Problem *mProblem;
  Random mRandom;
  Schedule mBest;
  double mValue;
  double mBound = 0;
  std::unique_ptr<Relaxation> mRelaxation;
};

} // namespace tl
