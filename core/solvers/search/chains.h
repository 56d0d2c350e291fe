#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The Annealing solver: it shares the cores and the time out among a few searches of each problem, its
/// *chains*, and recombines their plans. `effort` is a share of the usual work.
std::vector<Plan> annealAll(const std::vector<Problem> &problems, const Random &random,
                            const Deadline &deadline, double effort = 1);

/// What that would take on one slow core. It is not measured, so that it is the same on every machine.
double slowAnnealingSeconds(const std::vector<Problem> &problems);

} // namespace tl
