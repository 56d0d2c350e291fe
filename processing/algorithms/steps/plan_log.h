#pragma once

#include "core/solvers/solve.h"
#include "processing/film/edits/label_index.h"

namespace tl {

/// Tells the user what is amiss with a schedule, how good it is, and last how the film looks over `period`.
void logPlan(const LabelIndex &index, const Instance &edited, const Solution &solution, const Rules &rules,
             Span period, const QString &changes, const Run &run);

} // namespace tl
