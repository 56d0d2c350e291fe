#pragma once

#include "core/solvers/proof/component_proof.h"
#include "core/solvers/proof/stopping_rule.h"

#include <map>

namespace tl {

/// What Automatic and Exact do after the first search: close the gap between the plans and their bounds.
///
/// It works in rounds of doubling effort. In each, every open component gets a tighter Lagrangian bound, and
/// beside that an attempt at a better plan. Then CBC takes the ILPs that are small enough for the round.
/// Effort is counted in work and in nodes, and results are merged between the steps in a fixed order. So only
/// the deadline can make two runs differ.
class GapCloser {
public:
  struct Goal {
    double gap = 0;        ///< The gap at which to stop, as a share of the bound.
    double fixedWorth = 0; ///< The worth of the pins outside the components, which is part of that bound.
    double budget = 0;     ///< The work that a usual machine does in the time limit.
  };

  /// `onStep` is called after each step. All that is passed by reference, but for the goal, must outlive
  /// this.
  GapCloser(std::vector<ComponentProof> &components, WorkerPool &workers, Random random, const Goal &goal,
            const Deadline &deadline, std::function<void()> onStep);

  /// Returns whether it has given up because neither the plans nor the bounds moved enough any more.
  bool run();

private:
  using Selection = std::vector<ComponentProof *>;
  /// What the attempts at a better plan have done for one component.
  struct History {
    int attempts = 0;
    /// What the last attempt gained, as a share of the value. At first, it is what a second search usually
    /// gains.
    double lastGain = 0.003;
    double credit = 0; ///< The work that has gone into the bound, less the work of the attempts.
  };

  double boundOfAll() const;
  Selection worthWorkingOn() const;
  bool canGoOn() const;
  bool hasStalled(const Selection &open, double gainOfBound, double work);
  double effortOf(const Strategy &strategy, int round) const;
  double workOfNextAttempt(const ComponentProof &component);
  bool doAttemptsPay(const ComponentProof &component);
  std::optional<int> grantAttempt(const ComponentProof &component);
  double tightenAndImprove(const Selection &open);
  std::vector<const Choices *> choicesForCbc(const Selection &open) const;
  void branchAndCut(const Selection &open);
  void polish();

  std::vector<ComponentProof> &mComponents;
  WorkerPool &mWorkers;
  Random mRandom;
  Goal mGoal;
  StoppingRule mStoppingRule;
  const Deadline &mDeadline;
  std::function<void()> mOnStep;
  int mRound = 0;
  std::map<const ComponentProof *, History> mHistories;
};

} // namespace tl
