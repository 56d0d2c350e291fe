#pragma once

#include "core/solvers/strategies/basic_strategy.h"

namespace tl {

/// The strategy for the paper's AM3 without k, where a label may start late, as soon as another has made way.
/// Its annealing is tuned to that. In a large problem, its first attempts at a better plan start from the
/// relaxation's.
class LateStartStrategy : public BasicStrategy {
public:
  explicit LateStartStrategy(const Problem &problem);

  Improver improver(const Plan &incumbent) const override;
};

} // namespace tl
