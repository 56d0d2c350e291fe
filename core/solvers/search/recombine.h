#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Returns the best of two valid plans, part by part. The visits in which they differ fall into groups that
/// do not touch each other, and each group is taken from the plan that is better there. The result is no
/// worse than either.
Plan recombine(const Problem &problem, const Plan &first, const Plan &second);

} // namespace tl
