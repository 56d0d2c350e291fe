#pragma once

#include "core/solvers/problem.h"

namespace tl {

/// Cuts a problem into parts between which there is no link and no rivalry.
class Regions {
public:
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
