#include "core/camera/camera.h"

#include "core/run/limits.h"

namespace tl {
namespace {

/// Each revolution of the map has its own events, so finding those of an absurd number would never end.
bool turnsTooFast(const Keyframe &from, const Keyframe &to) {
  constexpr double kDegreesAlwaysAllowed = 720;
  constexpr double kMostDegreesPerMillisecond = 36;
  return std::abs(to.view.rotation - from.view.rotation) >
         kDegreesAlwaysAllowed + kMostDegreesPerMillisecond * double(to.time - from.time);
}

} // namespace

Camera::Camera(std::vector<Keyframe> keyframes, int width, int height)
    : mKeyframes(std::move(keyframes)), mWidth(width), mHeight(height) {
  using Fault = InvalidCamera::Fault;
  if (mKeyframes.size() < 2)
    throw InvalidCamera(Fault::TooFewKeyframes, 0);
  if (width < 1 || height < 1)
    throw InvalidCamera(Fault::BadViewSize, 0);
  Limit(Quantity::Keyframes).check(double(mKeyframes.size()));
  for (int i = 0; i < int(mKeyframes.size()); ++i) {
    View &view = mKeyframes[i].view;
    view.eyeDistance = kEyeDistanceInFrames * height;
    mTilts = mTilts || view.tilt > 0;
    if (!(view.tilt >= 0 && view.tilt <= kMostTilt))
      throw InvalidCamera(Fault::BadTilt, i);
    if (!view.centre.isFinite() || !std::isfinite(view.rotation))
      throw InvalidCamera(Fault::NotFinite, i);
    if (!(view.pixelSize > 0) || !std::isfinite(view.pixelSize))
      throw InvalidCamera(Fault::BadPixelSize, i);
    if (i > 0 && mKeyframes[i].time <= mKeyframes[i - 1].time)
      throw InvalidCamera(Fault::TimeNotRising, i);
    if (i > 0 && turnsTooFast(mKeyframes[i - 1], mKeyframes[i]))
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
  if (next == mKeyframes.end())
    return mKeyframes.back().view;
  return viewBetween(*(next - 1), *next, time);
}

std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value) {
  const double atStart = camera.at(double(span.start)).*value;
  const double atEnd = camera.at(double(span.end)).*value;
  double least = std::min(atStart, atEnd);
  double greatest = std::max(atStart, atEnd);
  auto keyframe = std::ranges::upper_bound(camera.keyframes(), span.start, {}, &Keyframe::time);
  for (; keyframe != camera.keyframes().end() && keyframe->time < span.end; ++keyframe) {
    least = std::min(least, keyframe->view.*value);
    greatest = std::max(greatest, keyframe->view.*value);
  }
  return {least, greatest};
}

std::vector<Keyframe> withKeyframesAt(const std::vector<Keyframe> &keyframes, std::vector<Time> times) {
  std::ranges::sort(times);
  std::vector<Keyframe> result{keyframes.front()};
  auto time = times.begin();
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    for (; time != times.end() && *time < keyframes[i].time; ++time) {
      if (*time > result.back().time)
        result.push_back({.time = *time, .view = viewBetween(keyframes[i - 1], keyframes[i], double(*time))});
    }
    result.push_back(keyframes[i]);
  }
  return result;
}

} // namespace tl
