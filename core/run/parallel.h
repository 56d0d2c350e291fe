#pragma once

#include "core/run/control.h"

#include <cstddef>

namespace tl {

int threadCount(const Control &control);

/// Runs `task(0)` to `task(count - 1)`, starting them in order. The first exception is rethrown.
void parallelFor(std::size_t count, const Control &control, const std::function<void(std::size_t)> &task);

} // namespace tl
