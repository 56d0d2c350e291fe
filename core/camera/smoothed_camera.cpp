#include "core/camera/smoothed_camera.h"

namespace tl {

SmoothedCamera::SmoothedCamera(const Camera &camera, double radius) : mCamera(camera), mRadius(radius) {
  if (radius <= 0)
    return;
  Values before{};
  for (std::size_t keyframe = 0; keyframe < camera.keyframes().size(); ++keyframe) {
    const Values after = slopesAfter(keyframe);
    Values changes{};
    for (std::size_t i = 0; i < changes.size(); ++i)
      changes[i] = after[i] - before[i];
    mSlopeChanges.push_back(changes);
    before = after;
  }
}

SmoothedCamera::Values SmoothedCamera::slopesAfter(std::size_t keyframe) const {
  const std::vector<Keyframe> &keyframes = mCamera.keyframes();
  Values slopes{};
  if (keyframe + 1 == keyframes.size())
    return slopes;
  const Keyframe &from = keyframes[keyframe];
  const Keyframe &to = keyframes[keyframe + 1];
  for (std::size_t i = 0; i < slopes.size(); ++i)
    slopes[i] = (valuesOf(to.view)[i] - valuesOf(from.view)[i]) / double(to.time - from.time);
  return slopes;
}

View SmoothedCamera::at(double time) const {
  const View unsmoothed = mCamera.at(time);
  Values values = valuesOf(unsmoothed);
  const std::vector<Keyframe> &keyframes = mCamera.keyframes();
  const auto timeOf = [](const Keyframe &keyframe) { return double(keyframe.time); };
  auto keyframe = std::ranges::upper_bound(keyframes, time - mRadius, {}, timeOf);
  for (; keyframe != keyframes.end() && timeOf(*keyframe) < time + mRadius; ++keyframe) {
    const double depthInWindow = mRadius - std::abs(time - timeOf(*keyframe));
    const double weight = depthInWindow * depthInWindow * depthInWindow / (6 * mRadius * mRadius);
    const Values &slopeChanges = mSlopeChanges[keyframe - keyframes.begin()];
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] += slopeChanges[i] * weight;
  }
  return {.centre = {values[0], values[1]},
          .rotation = values[2],
          .pixelSize = values[3],
          .tilt = std::clamp(values[4], 0.0, kMostTilt),
          .eyeDistance = unsmoothed.eyeDistance};
}

} // namespace tl
