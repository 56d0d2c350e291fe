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
  GapCloser(std::vector<ComponentSearch> &components, WorkerPool &workers, Random random,
            const Deadline &deadline);

  /// `fixedWorth` is that of the pins, which counts toward the gap. `onStep` is called after each step.
  /// Returns whether it ended as nothing moved enough any more.
  bool run(double targetGap, double fixedWorth, const Patience &patience,
           const std::function<void()> &onStep);

private:
  using Selection = std::vector<ComponentSearch *>;

  Selection worthWorkingOn(double targetGap, double fixedWorth, int round) const;
  /// Returns the work of the bounds.
  double tightenAndImprove(const Selection &open, int round, const Patience &patience);
  bool wantsSearch(ComponentSearch &component, const Patience &patience);
  void branchAndCut(const Selection &open, int round);
  void polish(int nodeLimit);

  std::vector<ComponentSearch> &mComponents;
  WorkerPool &mWorkers;
  Random mRandom;
  const Deadline &mDeadline;
  /// What a component's searches have done since the first.
  struct Record {
    int count = 0;
    double lastGain = 0.003; ///< As a share of its value. At first, what a second search usually gains.
    double credit = 0;       ///< The work of its bound, less that of these searches.
  };
  std::map<const ComponentSearch *, Record> mSearches;
};

} // namespace tl
