#include "processing/film/camera/camera_request.h"

namespace tl {

std::unique_ptr<CameraSource> openCamera(const CameraRequest &request, const LayerMeasurers &layers,
                                         const Run &run) {
  if (const auto *route = std::get_if<RouteCameraRequest>(&request))
    return std::make_unique<RouteCameraSource>(*route, run);
  if (const auto *tour = std::get_if<TourCameraRequest>(&request))
    return std::make_unique<TourCameraSource>(*tour, run);
  if (const auto *still = std::get_if<StillCameraRequest>(&request))
    return std::make_unique<StillCameraSource>(*still, layers, run);
  if (const auto *follow = std::get_if<FollowCameraRequest>(&request))
    return std::make_unique<FollowCameraSource>(*follow, run);
  return std::make_unique<StoredCameraSource>(std::get<StoredCameraRequest>(request), run);
}

} // namespace tl
