#pragma once

#include "core/solvers/problem.h"

namespace tl {

/// The best of two valid schedules, place by place. Where they differ falls into groups that do not touch
/// each other, and each group is taken from the schedule that is better there. The result is no worse than
/// either.
Schedule recombine(const Problem &problem, const Schedule &first, const Schedule &second);

} // namespace tl
