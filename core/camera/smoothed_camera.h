#pragma once

#include "core/camera/camera.h"

#include <array>

namespace tl {

/// The moving average of a camera, under a triangular window. A camera's values are linear between keyframes,
/// so the average is exact: it only adds a cubic curve around each keyframe, in proportion to how much the
/// slope changes there.
class SmoothedCamera {
public:
  /// The window reaches `radius` milliseconds to either side, and 0 changes nothing. The camera must outlive
  /// this object.
  SmoothedCamera(const Camera &camera, double radius);

  View at(double time) const;

private:
  /// These are a view's x, y, rotation, pixel size and tilt.
  using Values = std::array<double, 5>;
  static Values valuesOf(const View &view) {
    return {view.centre.x, view.centre.y, view.rotation, view.pixelSize, view.tilt};
  }
  /// Returns how much each value changes in a millisecond, from a keyframe to the next.
  Values slopesAfter(std::size_t keyframe) const;

  const Camera &mCamera;
  double mRadius;
  std::vector<Values> mSlopeChanges; ///< It has an item for each keyframe.
};

} // namespace tl
