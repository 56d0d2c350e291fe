#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/output/writing/destination.h"

/// The outputs that several algorithms share, and where any output goes.
namespace tl {

void declareCameraOutput(const Parameters &parameters);
/// Declares PRESENCES and CONFLICTS as outputs.
void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made);
/// Declares ACTIVITIES, and the figures of its schedule.
void declareScheduleOutputs(const Parameters &parameters);

/// Returns nothing for an optional output that was not asked for. Each call names a new temporary output.
std::optional<Destination> readDestination(const QString &name, const Arguments &arguments);
/// Returns the destinations of all outputs that were asked for.
std::vector<Destination> readDestinations(const Arguments &arguments);

} // namespace tl
