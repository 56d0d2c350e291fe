#pragma once

#include "core/solvers/problem.h"

namespace tl {

/// Cuts a problem into parts between which there is no link and no rivalry.
class Regions {
public:
  explicit Regions(const Problem &problem);

  /// The visits of each part. Those on a border are in none. `shift`, from 0 to 1, moves the borders.
  std::vector<std::vector<int>> cut(int count, double shift) const;

private:
  const Problem &mProblem;
  std::vector<int> mOrder; ///< Outward from a far end, so that neighbours are close.
};

} // namespace tl
