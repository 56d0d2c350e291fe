#pragma once

#include "processing/film/camera/follow_camera_source.h"
#include "processing/film/camera/route_camera_source.h"
#include "processing/film/camera/still_camera_source.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/film/camera/tour_camera_source.h"

#include <variant>

namespace tl {

/// There is one alternative for each way to ask for a camera.
using CameraRequest = std::variant<RouteCameraRequest, TourCameraRequest, StillCameraRequest,
                                   FollowCameraRequest, StoredCameraRequest>;

/// Opens what the camera is made from. Call this on the thread that owns the layers.
std::unique_ptr<CameraSource> openCamera(const CameraRequest &request, const LayerMeasurers &layers,
                                         const Run &run);

} // namespace tl
