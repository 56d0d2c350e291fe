#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/film/camera/camera_request.h"

/// The parameters of each kind of camera.
namespace tl {

void declareRouteCamera(const Parameters &parameters);
RouteCameraRequest readRouteCamera(const Arguments &arguments);

void declareTourCamera(const Parameters &parameters);
TourCameraRequest readTourCamera(const Arguments &arguments);

/// TIME_FIELD and END_FIELD give the labeled layers their times. A route has a TIME_FIELD of its own.
void declareTimeFields(const Parameters &parameters);
TimeFields readTimeFields(const Arguments &arguments);

/// This also declares the time fields, which `readTimeFields` reads.
void declareTimelineCamera(const Parameters &parameters);
/// Returns the request for a camera that follows moving points if FOLLOW is given, and else for a still one.
CameraRequest readTimelineCamera(const Arguments &arguments);

void declareStoredCamera(const Parameters &parameters);
StoredCameraRequest readStoredCamera(const Arguments &arguments);

} // namespace tl
