#include "core/camera/smooth_move.h"

#include "core/run/limits.h"

namespace tl {
namespace {

/// Returns how many pixels the ground lies apart in two similar views, at most, in the corners of the frame,
/// in the middle of its sides and in its centre.
double pixelsBetweenTilted(View a, View b, const Box &frame) {
  a.eyeDistance = b.eyeDistance = kEyeDistanceInFrames * frame.height;
  double most = 0;
  for (const double x : {frame.left, 0.0, frame.right()}) {
    for (const double y : {frame.bottom, 0.0, frame.top()})
      most = std::max(most, (b.toScreen(a.toMap({x, y})) - Point{x, y}).length());
  }
  return most;
}

/// Returns a bound on how many pixels any point of the frame lies apart in two similar views.
double pixelsBetween(const View &a, const View &b, const Box &frame) {
  if (a.tilt > 0 || b.tilt > 0)
    return pixelsBetweenTilted(a, b, frame);
  const double finer = std::min(a.pixelSize, b.pixelSize);
  // A zoom moves a point away from the middle, and a turn moves it at a right angle to that.
  const Point zoomAndTurn{(a.pixelSize - b.pixelSize) / finer, radians(a.rotation - b.rotation)};
  return (a.centre - b.centre).length() / finer + frame.reach() * zoomAndTurn.length();
}

/// Estimates from a few samples how many pixels the move strays from the even one between two keyframes.
double errorBetween(const Keyframe &from, const Keyframe &to, const std::function<View(double)> &viewAt,
                    const Box &frame) {
  double error = 0;
  for (const double share : {0.2, 0.5, 0.8}) {
    const double time = mix(double(from.time), double(to.time), share);
    error = std::max(error, pixelsBetween(viewAt(time), viewBetween(from, to, time), frame));
  }
  return error;
}

/// This is adaptive step size control. The error grows with the square of the step, so the next step is the
/// one that would just meet the tolerance, with a safety factor and with limits on the change.
Time nextStepAfter(Time step, double error, double tolerance) {
  constexpr double kSafetyFactor = 0.95;
  const double factor = std::clamp(kSafetyFactor * std::sqrt(tolerance / (error + 1e-9)), 0.1, 2.0);
  return std::max<Time>(1, Time(double(step + 1) * factor));
}

} // namespace

void appendMove(std::vector<Keyframe> &keyframes, Time end, const std::function<View(double)> &viewAt,
                const Box &frame, double tolerance) {
  static const Limit kLimit(Quantity::Keyframes);
  Time step = end - keyframes.back().time;
  while (keyframes.back().time < end) {
    const Time triedStep = std::min(step, end - keyframes.back().time);
    const Time time = keyframes.back().time + triedStep;
    const Keyframe next{.time = time, .view = viewAt(double(time))};
    const double error = errorBetween(keyframes.back(), next, viewAt, frame);
    step = nextStepAfter(triedStep, error, tolerance);
    if (error > tolerance && triedStep > 1) {
      step = std::min(step, triedStep - 1);
    } else {
      keyframes.push_back(next);
      kLimit.check(double(keyframes.size()));
    }
  }
}

} // namespace tl
