#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// When a plan shows more than k labels, the pins included.
SpanSet overfullTimesOf(const Problem &problem, const Plan &plan);

/// The heaviest showings of a plan that k has room for, beside all pins. They may lack their witnesses.
///
/// A Draft takes it for granted that its plan keeps k, so a plan from elsewhere must pass through here.
Plan withinLimit(const Problem &problem, const Plan &plan);

} // namespace tl
