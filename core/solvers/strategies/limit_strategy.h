#pragma once

#include "core/solvers/strategies/basic_strategy.h"

namespace tl {

/// The strategy for a problem of the basic form under a limit k. There, one swap can call for a series of
/// others along the whole route, which local moves seldom find. So the last run starts from the rounded plan
/// of a short relaxation.
class LimitStrategy : public BasicStrategy {
public:
  explicit LimitStrategy(const Problem &problem) : BasicStrategy(problem) {}

protected:
  Start startOf(const SearchRun &run, const Random &random, const Deadline &deadline) const override;
};

} // namespace tl
