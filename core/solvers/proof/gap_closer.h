#pragma once

#include "core/solvers/cbc/worker_pool.h"
#include "core/solvers/proof/component_search.h"
#include "core/solvers/proof/patience.h"

#include <map>

namespace tl {

/// Automatic and Exact, after the annealer: closes the gap between the schedules and their bounds.
///
/// It works in rounds of doubling effort. In each, every open component gets a tighter Lagrangian bound,
/// which also narrows its choices, and beside that a try at a better schedule. Then CBC takes the ILPs that
/// are small enough for the round. Effort is counted in work and nodes, and results are merged between steps
/// in a fixed order, so only the deadline can make two runs differ.
class GapCloser {
public:
  struct Goal {
    double gap = 0;        ///< As a share of the bound.
    double fixedWorth = 0; ///< That of the pins, which counts toward the gap.
    double budget = 0;     ///< The work that a usual machine does in the time limit.
  };

  /// `onStep` is called after each step.
  GapCloser(std::vector<ComponentSearch> &components, WorkerPool &workers, Random random, const Goal &goal,
            const Deadline &deadline, std::function<void()> onStep);

  /// Returns whether it ended as nothing moved enough any more.
  bool run();

private:
  using Selection = std::vector<ComponentSearch *>;

  double boundOfAll() const;
  Selection worthWorkingOn() const;
  bool canGoOn() const;
  double effortOf(const Problem &problem, int searches) const;
  /// Returns the work of the bounds.
  double tightenAndImprove(const Selection &open);
  bool wantsSearch(ComponentSearch &component);
  void branchAndCut(const Selection &open);
  void polish(int nodeLimit);

  std::vector<ComponentSearch> &mComponents;
  WorkerPool &mWorkers;
  Random mRandom;
  Goal mGoal;
  Patience mPatience;
  const Deadline &mDeadline;
  std::function<void()> mOnStep;
  int mRound = 0;
  /// What a component's searches have done since the first.
  struct Record {
    int count = 0;
    double lastGain = 0.003; ///< As a share of its value. At first, what a second search usually gains.
    double credit = 0;       ///< The work of its bound, less that of these searches.
  };
  std::map<const ComponentSearch *, Record> mSearches;
};

} // namespace tl
