#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Cuts a problem into parts that can be searched side by side.
class Regions {
public:
  /// In smaller problems, most labels would lie on a border.
  static constexpr int kLeastVisits = 150;
  /// It does not depend on the machine, so that no result does.
  static int countFor(const Problem &problem) { return 2 * std::clamp(problem.visitCount() / 1500, 1, 16); }

  explicit Regions(const Problem &problem);

  /// The visits of each part, with neighbours close together.
  using Parts = std::vector<std::vector<int>>;
  /// Into parts of about equal work. `shift`, from 0 to 1, moves the borders.
  Parts cut(int count, double shift = 0) const;
  /// The same without the visits on their borders, so that no link and no rivalry joins two parts.
  Parts cutApart(int count, double shift) const;

private:
  const Problem &mProblem;
  std::vector<int> mOrder; ///< Outward from a far end, so that neighbours are close.
};

} // namespace tl
