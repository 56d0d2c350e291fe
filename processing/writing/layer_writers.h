#pragma once

#include "core/model/schedule.h"
#include "processing/animation.h"
#include "processing/options/parameters.h"
#include "processing/writing/outputs.h"

namespace tl {

void declareCameraOutput(const Parameters &parameters);
void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made);

/// Each writes to the outputs of its name: CAMERA; PRESENCES and CONFLICTS; ACTIVITIES.
void writeCamera(const MapCamera &camera, Outputs &outputs);
void writeInstance(const InstanceTable &table, Outputs &outputs);
void writeActivities(const InstanceTable &table, const Schedule &schedule, Outputs &outputs);

QgsFields fieldsOf(std::initializer_list<std::pair<const char *, QMetaType::Type>> list);

} // namespace tl
