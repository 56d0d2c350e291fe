#pragma once

#include "core/camera/camera.h"

namespace tl::test {

/// The formula of a tilted view, written out apart from the product's own code.
class ViewByFormula {
public:
  ViewByFormula(const Camera &camera, double time)
      : mView(camera.at(time)), mEye(1.5 * camera.height()), mTilt(radians(mView.tilt)) {}

  double pixelSize() const { return mView.pixelSize; }

  Point toScreen(Point position) const {
    const Point flat = Rotation::ofDegrees(mView.rotation).apply(position - mView.centre) * (1 / pixelSize());
    const double distance = mEye + flat.y * std::sin(mTilt);
    // A point behind the eye is not seen, so it is put far below the frame.
    if (distance < 1)
      return {flat.x * 1e4, -1e6};
    return {mEye * flat.x / distance, mEye * flat.y * std::cos(mTilt) / distance};
  }

  Point toMap(Point screen) const {
    const double ahead = screen.y * mEye / (mEye * std::cos(mTilt) - screen.y * std::sin(mTilt));
    const Point flat{screen.x * (mEye + ahead * std::sin(mTilt)) / mEye, ahead};
    return mView.centre + Rotation::ofDegrees(-mView.rotation).apply(flat) * pixelSize();
  }

private:
  View mView;
  double mEye;
  double mTilt;
};

} // namespace tl::test
