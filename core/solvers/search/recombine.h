#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// The best of two valid plans, part by part. Where they differ falls into groups that do not touch
/// each other, and each group is taken from the plan that is better there. The result is no worse than
/// either.
Plan recombine(const Problem &problem, const Plan &first, const Plan &second);

} // namespace tl
