#pragma once

#include "processing/film/camera/stored_camera.h"
#include "processing/output/rows/instance_layers.h"
#include "processing/output/writing/outputs.h"
#include "processing/run/parameters.h"

/// The outputs that the steps share, each with the style of its role.
namespace tl {

void declareCameraOutput(const Parameters &parameters);
void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made);

/// Before the work: fails if PRESENCES, CONFLICTS or ACTIVITIES could not hold an instance with these rows.
void expectLabelLayers(const QgsFields &fields, compat::WkbType geometryType, Outputs &outputs);

/// Each writes to the outputs of its name: CAMERA; PRESENCES and CONFLICTS; ACTIVITIES.
void writeCamera(const MapCamera &camera, Outputs &outputs);
void writeInstance(const InstanceTable &table, Outputs &outputs);
void writeActivities(const InstanceTable &table, const Scheduled &scheduled, Outputs &outputs);

} // namespace tl
