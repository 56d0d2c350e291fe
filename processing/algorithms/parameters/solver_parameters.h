#pragma once

#include "core/solvers/solve.h"
#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/film/edits/edits_and_previous.h"

/// The parameters that say which schedules are valid, and how to search for a good one.
namespace tl {

/// Declares PRESENCES and CONFLICTS as inputs.
void declareInstanceTables(const Parameters &parameters);
/// Declares all that an algorithm which plans needs: the rules, the edits, the solver and its effort.
void declareSolver(const Parameters &parameters);
/// Declares PACE, MODEL and the limits.
void declareRules(const Parameters &parameters);
/// Declares MAX_ACTIVE, MIN_DURATION, READING_SPEED, CHANGE_COST, MIN_HIDDEN, RETURN_AFTER and RETURN_COST.
void declareLimits(const Parameters &parameters);
/// Declares TIME_LIMIT, SEED and TARGET_GAP.
void declareEffort(const Parameters &parameters);
void declareEdits(const Parameters &parameters);
void declareEditsAndPrevious(const Parameters &parameters);

/// An algorithm that has no MODEL gets AM3.
Rules readRules(const Arguments &arguments);
/// Returns parameters with the same meaning that have no PACE, which no dialog can show.
QVariantMap withPaceAsSingleOptions(const Arguments &arguments);
/// An algorithm that has no SOLVER gets Automatic. Fails if the solver cannot follow the other parameters.
SolveOptions readSolveOptions(const Arguments &arguments);
EditsRequest readEditsRequest(const Arguments &arguments);

} // namespace tl
