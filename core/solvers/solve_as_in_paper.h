#pragma once

#include "core/solvers/solve.h"

namespace tl {

/// Runs Greedy, PLS or IntGraph, as the options say. They see each label at its first place only, and never
/// let one return. `control` watches the preparation, and `deadline` the search.
Showings solveAsInPaper(const Instance &instance, const SolveOptions &options, const Deadline &deadline,
                        const Control &control);

} // namespace tl
