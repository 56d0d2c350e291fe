#pragma once

#include "core/solvers/solve.h"
#include "processing/film/film.h"

namespace tl {

/// Tells the user what a plan shows, how good it is, and what is amiss. `changes` is a sentence about its
/// differences from an earlier plan, or empty.
void logPlan(const Film &film, const Solution &solution, const QString &changes, const Run &run);

} // namespace tl
