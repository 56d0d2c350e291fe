#include "core/camera/camera.h"

#include "core/run/limits.h"

namespace tl {

Camera::Camera(std::vector<Keyframe> keyframes, int width, int height)
    : mKeyframes(std::move(keyframes)), mWidth(width), mHeight(height) {
  using Fault = InvalidCamera::Fault;
  if (mKeyframes.size() < 2)
    throw InvalidCamera(Fault::TooFewKeyframes, 0);
  if (width < 1 || height < 1)
    throw InvalidCamera(Fault::BadViewSize, 0);
  Limit(Quantity::Keyframes).check(double(mKeyframes.size()));
  for (int i = 0; i < int(mKeyframes.size()); ++i) {
    const View &view = mKeyframes[i].view;
    if (!view.centre.isFinite() || !std::isfinite(view.rotation))
      throw InvalidCamera(Fault::NotFinite, i);
    if (!(view.pixelSize > 0) || !std::isfinite(view.pixelSize))
      throw InvalidCamera(Fault::BadPixelSize, i);
    if (i > 0 && mKeyframes[i].time <= mKeyframes[i - 1].time)
      throw InvalidCamera(Fault::TimeNotRising, i);
    // Each revolution has its events, so an absurd number of them would never be done.
    if (i > 0 && std::abs(view.rotation - mKeyframes[i - 1].view.rotation) >
                     720 + 36.0 * double(mKeyframes[i].time - mKeyframes[i - 1].time))
      throw InvalidCamera(Fault::TurnsTooFast, i);
  }
  Limit(Quantity::DurationSeconds).check(period().seconds());
}

View Camera::at(double time) const {
  const auto next = std::partition_point(mKeyframes.begin(), mKeyframes.end(), [&](const Keyframe &keyframe) {
    return double(keyframe.time) <= time;
  });
  if (next == mKeyframes.begin())
    return next->view;
  return next == mKeyframes.end() ? mKeyframes.back().view : viewBetween(*(next - 1), *next, time);
}

std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value) {
  std::pair range = std::minmax({camera.at(double(span.start)).*value, camera.at(double(span.end)).*value});
  for (auto key = std::ranges::upper_bound(camera.keyframes(), span.start, {}, &Keyframe::time);
       key != camera.keyframes().end() && key->time < span.end; ++key)
    range = {std::min(range.first, key->view.*value), std::max(range.second, key->view.*value)};
  return range;
}

} // namespace tl
