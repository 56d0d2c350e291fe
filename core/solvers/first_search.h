#pragma once

#include "core/solvers/strategies/choose_strategy.h"

namespace tl {

/// The first search, which is all that the Annealing solver does. It shares the cores out among the runs of
/// all components, and recombines the runs of each into one plan. `effort` is a share of the usual work.
std::vector<Plan> firstSearch(const Strategies &strategies, const Random &random, const Deadline &deadline,
                              double effort = 1);

/// Returns the effort, of at most 1, with which the first search takes no longer than this much work stands
/// for.
double effortWithin(const Strategies &strategies, double work);

} // namespace tl
