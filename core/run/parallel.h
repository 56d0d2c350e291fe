#pragma once

#include "core/run/control.h"

#include <cstddef>

namespace tl {

/// Returns how many threads the control allows, which is at least 1.
int threadCount(const Control &control);

/// Runs `task(0)` to `task(count - 1)`, on several threads, and starts them in order. After an exception no
/// further task starts, and the first exception is thrown again here.
void parallelFor(std::size_t count, const Control &control, const std::function<void(std::size_t)> &task);

} // namespace tl
