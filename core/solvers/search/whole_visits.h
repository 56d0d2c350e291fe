#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

/// In the paper's AM1 without k, each visit is shown whole or not at all, and a plan is an independent set.
namespace tl {

inline bool isIndependentSet(const Problem &problem) {
  return problem.isPlain && problem.rules.model == Model::AM1 && problem.rules.maxActive == 0;
}

/// Returns a valid plan even if the deadline has passed.
Plan searchWholeVisits(const Problem &problem, Random random, const Deadline &deadline);

} // namespace tl
