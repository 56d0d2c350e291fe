#pragma once

#include "core/solvers/strategies/strategy.h"

namespace tl {

using Strategies = std::vector<std::unique_ptr<Strategy>>;

/// Returns the strategy that suits a component. The problem must outlive it.
std::unique_ptr<Strategy> strategyFor(const Problem &problem);
/// Returns one strategy for each problem, in their order.
Strategies strategiesFor(const std::vector<Problem> &problems);

} // namespace tl
