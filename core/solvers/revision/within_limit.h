#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Returns the times at which a plan shows more than k labels, the pins included.
SpanSet overfullTimesOf(const Problem &problem, const Plan &plan);

/// Returns the heaviest showings of a plan that fit under k beside all pins. They may lack their witnesses.
///
/// A Draft takes it for granted that its plan keeps k, so a plan from elsewhere must pass through here.
Plan withinLimit(const Problem &problem, const Plan &plan);

} // namespace tl
