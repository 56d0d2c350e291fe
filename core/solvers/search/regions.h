#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Cuts a problem into regions that can be searched side by side.
class Regions {
public:
  /// The visits of each region, in an order that keeps neighbours close together.
  using Parts = std::vector<std::vector<VisitId>>;

  /// In a problem with fewer visits, most would lie on a border.
  static constexpr int kLeastVisits = 150;
  /// Returns the number of regions for a problem. It does not depend on the machine, so that no result does.
  static int countFor(const Problem &problem) { return 2 * std::clamp(problem.visitCount() / 1500, 1, 16); }

  /// The problem must be connected, and must outlive this.
  explicit Regions(const Problem &problem);

  /// Returns regions of about equal work. `shift`, from 0 to 1, moves the borders.
  Parts cut(int count, double shift = 0) const;
  /// Returns the same without the visits on the borders, so that no link and no rivalry joins two regions.
  Parts cutApart(int count, double shift) const;

private:
  const Problem &mProblem;
  std::vector<VisitId> mOrder; ///< The visits in breadth-first order from a far end of the problem.
};

} // namespace tl
