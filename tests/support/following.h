#pragma once

#include "core/camera/camera.h"
#include "core/camera/quantiles.h"
#include "core/scene/followed_point.h"
#include "tests/support/races.h"

#include <climits>

/// Measures how well a camera follows moving points, at 25 frames a second.
namespace tl::test {

constexpr Time kMeasuredFrame = 40;

/// Returns the riders of a race that is filmed in `duration`, each followed while it has at most this rank.
inline std::vector<FollowedPoint> ridersUpToRank(const Race &race, Time duration, int worstRank = INT_MAX) {
  double lastSeconds = 0;
  for (const Rider &rider : race)
    lastSeconds = std::max(lastSeconds, rider.fixes.back().seconds);
  std::vector<FollowedPoint> points;
  for (const Rider &rider : race) {
    std::vector<Fix> fixes;
    SpanSet times;
    for (const RaceFix &fix : rider.fixes) {
      const Time time = std::llround(fix.seconds / lastSeconds * double(duration));
      if (!fixes.empty() && rider.fixes[fixes.size() - 1].rank <= worstRank)
        append(times, {fixes.back().time, time});
      fixes.push_back({.time = time, .position = fix.position});
    }
    points.push_back({.track = Track(std::move(fixes)), .times = std::move(times)});
  }
  return points;
}

/// Returns the most pixels by which the step of the ground at a place of the screen changes in a frame.
inline double largestChangeOfStepAt(const Camera &camera, Point pixels) {
  double most = 0;
  for (Time time = kMeasuredFrame; time + kMeasuredFrame <= camera.period().end; time += kMeasuredFrame) {
    const View now = camera.at(double(time));
    const Point ground = now.toMap(pixels);
    most = std::max(most, (camera.at(double(time + kMeasuredFrame)).toScreen(ground) +
                           camera.at(double(time - kMeasuredFrame)).toScreen(ground) - pixels * 2)
                              .length());
  }
  return most;
}

/// Returns the bounding box of the followed points on the screen, for each frame that has any.
inline std::vector<Box> screenBoundsOf(const std::vector<FollowedPoint> &points, const Camera &camera) {
  std::vector<Box> all;
  for (Time time = 0; time < camera.period().end; time += kMeasuredFrame) {
    const View view = camera.at(double(time));
    const std::size_t earlierFrames = all.size();
    for (const auto &[track, times] : points) {
      if (!holdsAt(times, time))
        continue;
      const Box own = Box().moved(view.toScreen(track.at(time)));
      if (all.size() == earlierFrames)
        all.push_back(own);
      all.back() = all.back().hull(own);
    }
  }
  return all;
}

struct Following {
  /// All followed points stay within this share of the view's width and height, around its middle.
  double reach = 0;
  /// The followed points fill this share of the view's width or height, whichever is more. It is the median
  /// over all frames.
  double fill = 0;
  /// The step of the ground changes by at most this many pixels in a frame, in the middle and the corners.
  double jolt = 0;
};

inline Following followingOf(const std::vector<FollowedPoint> &points, const Camera &camera) {
  const Box frame = camera.frame();
  Following found;
  std::vector<double> fills;
  for (const Box &bounds : screenBoundsOf(points, camera)) {
    found.reach = std::max({found.reach, bounds.left / frame.left, bounds.right() / frame.right(),
                            bounds.bottom / frame.bottom, bounds.top() / frame.top()});
    fills.push_back(std::max(bounds.width / frame.width, bounds.height / frame.height));
  }
  found.fill = medianOf(fills);
  for (const Point pixels : {Point(), Point{frame.left, frame.bottom}, Point{frame.left, frame.top()},
                             Point{frame.right(), frame.bottom}, Point{frame.right(), frame.top()}})
    found.jolt = std::max(found.jolt, largestChangeOfStepAt(camera, pixels));
  return found;
}

} // namespace tl::test
