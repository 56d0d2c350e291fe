#pragma once

#include "core/geometry/typed_point.h"
#include "core/model/span.h"

#include <stdexcept>
#include <vector>

namespace tl {

/// What the camera shows at one moment.
struct View {
  Point centre;         ///< Map units.
  double rotation = 0;  ///< Degrees clockwise, not wrapped.
  double pixelSize = 1; ///< Map units.

  MapPoint mapCentre() const { return MapPoint(centre); }
  /// Pixels from the middle of the view, y up.
  Point toScreen(Point position) const {
    return Rotation::ofDegrees(rotation).apply(position - centre) * (1 / pixelSize);
  }
};

struct Keyframe {
  Time time = 0;
  View view;
};

/// The view between two keyframes, `time` milliseconds from the start.
inline View viewBetween(const Keyframe &from, const Keyframe &to, double time) {
  const double share = (time - double(from.time)) / double(to.time - from.time);
  return {mix(from.view.centre, to.view.centre, share), mix(from.view.rotation, to.view.rotation, share),
          mix(from.view.pixelSize, to.view.pixelSize, share)};
}

struct InvalidCamera : std::invalid_argument {
  enum class Fault { TooFewKeyframes, TimeNotRising, NotFinite, BadPixelSize, BadViewSize, TurnsTooFast };
  InvalidCamera(Fault found, int at) : std::invalid_argument("invalid camera"), fault(found), keyframe(at) {}
  Fault fault;
  int keyframe;
};

/// Keyframes, between which each value is linear in time.
class Camera {
public:
  /// Throws InvalidCamera and LimitExceeded.
  Camera(std::vector<Keyframe> keyframes, int width, int height);

  const std::vector<Keyframe> &keyframes() const { return mKeyframes; }
  int width() const { return mWidth; }
  int height() const { return mHeight; }
  /// The view's rectangle, from its middle.
  Box frame() const { return {-mWidth / 2.0, -mHeight / 2.0, double(mWidth), double(mHeight)}; }
  Span period() const { return {mKeyframes.front().time, mKeyframes.back().time}; }
  /// Stands still before the first keyframe and after the last.
  View at(double time) const;

private:
  std::vector<Keyframe> mKeyframes;
  int mWidth;
  int mHeight;
};

/// The least and the most of one of the view's values.
std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value);

} // namespace tl
