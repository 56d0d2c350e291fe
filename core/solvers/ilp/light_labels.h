#pragma once

#include "core/solvers/cbc/worker_pool.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// CBC and the bounds cannot see a label that is a billion times lighter than its neighbour. This solves the
/// lighter labels again at their own scale, with the heavier ones held still. The problem must have the basic
/// form.
Plan resolveLightLabels(const Problem &problem, Plan plan, int nodeLimit, WorkerPool &workers,
                        const Deadline &deadline);

} // namespace tl
