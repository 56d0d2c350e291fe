#pragma once

#include <functional>
#include <span>

namespace tl {

/// Returns the value of a function at `position`, and writes its gradient there into `gradient`.
using SmoothFunction = std::function<double(std::span<const double> position, std::span<double> gradient)>;

/// Moves a position downhill by the L-BFGS method of libLBFGS, until the value hardly falls any more or the
/// steps are used up. An exception from the function ends the search, and is passed on.
void minimise(const SmoothFunction &function, std::span<double> position, int mostSteps);

} // namespace tl
