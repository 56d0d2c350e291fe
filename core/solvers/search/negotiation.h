#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// More were measured to gain next to nothing.
constexpr double kUsualRounds = 1500;

/// A good valid plan for a problem with places or returns, from `rounds` rounds in which labels may
/// overlap at a toll. In each, every label takes its best course, and the toll rises between those that still
/// overlap. So a label that wants a place pushes its holder on to another, and that one the next, which the
/// annealer's moves cannot do. It knows nothing of k.
///
/// It uses all cores, with the same result on any number of them.
Plan negotiate(const Problem &problem, double rounds, Random random, const Deadline &deadline);

} // namespace tl
