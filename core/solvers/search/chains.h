#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The work that two usual cores do in a second, as a Draft counts it. It is not measured, so that no result
/// depends on the machine.
constexpr double kWorkPerSecond = 1.5e8;
constexpr double kWorkPerCoreSecond = kWorkPerSecond / 2;

/// The Annealing solver: it shares the cores out among a few searches of each problem, its
/// *chains*, and recombines their plans. `effort` is a share of the usual work.
std::vector<Plan> annealAll(const std::vector<Problem> &problems, const Random &random,
                            const Deadline &deadline, double effort = 1);
/// About what that takes for one problem.
double searchWork(const Problem &problem);
/// The effort, of at most 1, with which `annealAll` takes no more than about this much work.
double effortWithin(const std::vector<Problem> &problems, double work);

/// Whether its search is a negotiation, which gains more from a fresh start than annealing does from a good
/// plan.
bool isForNegotiation(const Problem &problem);
/// One more chain.
Plan searchAnew(const Problem &problem, double effort, const Random &random, const Deadline &deadline);

} // namespace tl
