#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Cuts a problem into parts between which there is no link and no rivalry.
class Regions {
public:
  /// In smaller problems, most labels would lie on a border.
  static constexpr int kLeastVisits = 150;
  /// It does not depend on the machine, so that no result does.
  static int countFor(const Problem &problem) { return 2 * std::clamp(problem.visitCount() / 1500, 1, 16); }

  explicit Regions(const Problem &problem);

  struct Cut {
    std::vector<std::vector<int>> parts; ///< The visits of each, with neighbours close together.
    std::vector<int> border;             ///< Those in no part.
  };
  /// Into parts of about equal work. `shift`, from 0 to 1, moves the borders.
  Cut cut(int count, double shift = 0) const;

private:
  const Problem &mProblem;
  std::vector<int> mOrder; ///< Outward from a far end, so that neighbours are close.
};

} // namespace tl
