#pragma once

#include "core/model/schedule.h"
#include "core/solvers/cbc/worker_pool.h"

#include <optional>

namespace tl {

/// A valid schedule, with few showings, that proves that the instance's demands can be met. Where none is
/// found for a small instance, there is none. It is the same in every run. Throws TooManyPins and Cancelled.
std::optional<Showings> exampleFor(const Instance &instance, const Rules &rules, WorkerPool &workers,
                                   const Control &control);

} // namespace tl
