#pragma once

#include "core/camera/tilt.h"
#include "core/geometry/typed_point.h"
#include "core/model/span.h"

#include <stdexcept>
#include <vector>

namespace tl {

/// What the camera shows at one moment.
struct View {
  Point centre = {}; ///< It is in map units.
  /// The map is turned clockwise by this many degrees. The angle is not wrapped, so from 350 to 370 is a
  /// short turn, and from 350 to 10 a long one.
  double rotation = 0;
  double pixelSize = 1; ///< One pixel in the middle of the view is this many map units wide.
  /// The camera looks ahead by this many degrees from straight down, up to `kMostTilt`.
  double tilt = 0;
  /// The eye is this many pixels from the centre. A Camera sets this in all its views, from its height.
  double eyeDistance = HUGE_VAL;

  Tilt perspective() const { return {tilt, eyeDistance}; }

  /// Returns `centre` with its unit as its type.
  MapPoint mapCentre() const { return MapPoint(centre); }
  /// Returns where a point of the map would appear without the tilt.
  Point toFlat(Point position) const {
    return inPixels((MapPoint(position) - mapCentre()).turned(Rotation::ofDegrees(rotation)), pixelSize)
        .plain();
  }
  /// Returns where a point of the map appears, in pixels from the middle of the view and with y up.
  ScreenPoint screenPointOf(MapPoint position) const {
    return ScreenPoint(perspective().toScreen(toFlat(position.plain())));
  }
  /// Does the same as `screenPointOf`, for plain points.
  Point toScreen(Point position) const { return screenPointOf(MapPoint(position)).plain(); }
  /// Returns the point of the map that appears at a point of the screen.
  Point toMap(Point screen) const {
    return centre + Rotation::ofDegrees(-rotation).apply(perspective().toFlat(screen)) * pixelSize;
  }
};

struct Keyframe {
  Time time = 0;
  View view = {};
};

/// Returns the view at a time between two keyframes. The time is in milliseconds from the start of the film.
inline View viewBetween(const Keyframe &from, const Keyframe &to, double time) {
  const double share = (time - double(from.time)) / double(to.time - from.time);
  return {.centre = mix(from.view.centre, to.view.centre, share),
          .rotation = mix(from.view.rotation, to.view.rotation, share),
          .pixelSize = mix(from.view.pixelSize, to.view.pixelSize, share),
          .tilt = mix(from.view.tilt, to.view.tilt, share),
          .eyeDistance = from.view.eyeDistance};
}

struct InvalidCamera : std::invalid_argument {
  enum class Fault {
    TooFewKeyframes,
    TimeNotRising,
    NotFinite,
    BadPixelSize,
    BadViewSize,
    TurnsTooFast,
    BadTilt
  };
  InvalidCamera(Fault found, int at) : std::invalid_argument("invalid camera"), fault(found), keyframe(at) {}
  Fault fault;
  int keyframe; ///< The fault was found at the keyframe with this index.
};

/// The view at every moment of a film. Between two keyframes, each value of the view is linear in time.
class Camera {
public:
  /// The width and the height are in pixels. Throws InvalidCamera and LimitExceeded.
  Camera(std::vector<Keyframe> keyframes, int width, int height);

  const std::vector<Keyframe> &keyframes() const { return mKeyframes; }
  int width() const { return mWidth; }
  int height() const { return mHeight; }
  /// Returns the rectangle of the view, in pixels from its middle.
  Box frame() const {
    return {
        .left = -mWidth / 2.0, .bottom = -mHeight / 2.0, .width = double(mWidth), .height = double(mHeight)};
  }
  /// Returns the rectangle of the view without a margin, which is this share of each side's length.
  Box safeFrame(double margin) const {
    return Box::around({}, Point{double(mWidth), double(mHeight)} * (1 - 2 * margin));
  }
  Span period() const { return {mKeyframes.front().time, mKeyframes.back().time}; }
  /// Returns whether the view is tilted at any time.
  bool tilts() const { return mTilts; }
  /// The camera stands still before its first keyframe and after its last.
  View at(double time) const;

private:
  std::vector<Keyframe> mKeyframes;
  int mWidth;
  int mHeight;
  bool mTilts = false;
};

/// Returns the least and the greatest that one of the view's values becomes during a span.
std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value);

/// Returns the keyframes of the same movement, with further ones at these times.
std::vector<Keyframe> withKeyframesAt(const std::vector<Keyframe> &keyframes, std::vector<Time> times);

} // namespace tl
