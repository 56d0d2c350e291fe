#pragma once

#include "core/events/keyframe_tree.h"
#include "core/run/limits.h"
#include "core/scene/track.h"

namespace tl {

/// Above the frame, the ground soon runs off to the horizon. So a label counts as near the view only while
/// its anchor is less than this share of the frame's height above it, at the steepest tilt.
constexpr double kReachAboveFrame = 1.0 / 8;

/// A view at one moment with its sines worked out, so that it projects many points quickly.
struct PreparedView {
  Time time = 0;
  Point centre;
  Rotation rotation;
  double pixelSize = 1;
  Tilt tilt;
  bool isTilted = false;

  static PreparedView of(const View &view, Time time) {
    return {.time = time,
            .centre = view.centre,
            .rotation = Rotation::ofDegrees(view.rotation),
            .pixelSize = view.pixelSize,
            .tilt = view.perspective(),
            .isTilted = view.tilt > 0};
  }

  Point toFlat(Point position) const { return rotation.apply(position - centre) * (1 / pixelSize); }
  Point toScreen(Point position) const { return tilt.toScreen(toFlat(position)); }
  Point toMap(Point screen) const {
    return centre + rotation.inverse().apply(tilt.toFlat(screen)) * pixelSize;
  }
};

/// The views of a camera that tilts, at moments so close together that all that is near the view moves
/// evenly on the screen from one to the next, to a few hundredths of a pixel.
class TiltedViews {
public:
  /// The camera must outlive this object. Throws LimitExceeded.
  explicit TiltedViews(const Camera &camera);
  TiltedViews(const TiltedViews &) = delete;
  TiltedViews &operator=(const TiltedViews &) = delete;

  /// Returns the tree of a still camera whose map units are the pixels of the screen.
  const KeyframeTree &stillTree() const { return mStillTree; }
  /// Returns the perspective of the moment at which the camera tilts most.
  Tilt steepest() const { return mSteepest; }
  /// Returns how far from its anchor an upright box in view may hide the ground, in pixels of the flat view.
  double farthestReachOf(const Box &upright) const;

  /// Returns the view at any time of the camera's period.
  PreparedView at(Time time) const {
    const auto stored = std::ranges::lower_bound(mViews, time, {}, &PreparedView::time);
    return stored->time == time ? *stored : preparedAt(time);
  }

  /// Calls `visit(view, position)` with an anchor's position on the map, at both ends of a span and at enough
  /// moments between them. The span must lie within the camera's period.
  void follow(const Track &anchor, Span span, const auto &visit) const {
    auto next = std::ranges::upper_bound(mViews, span.start, {}, &PreparedView::time);
    PreparedView between = at(span.start);
    const PreparedView *view = &between;
    while (true) {
      visit(*view, anchor.at(view->time));
      if (view->time == span.end)
        return;
      Time time = std::min(next->time, span.end);
      if (anchor.moves())
        time = endOfShortStep(anchor, *view, time);
      if (time == next->time) {
        view = &*next++;
      } else {
        between = preparedAt(time);
        view = &between;
      }
    }
  }

private:
  PreparedView preparedAt(Time time) const { return PreparedView::of(mCamera.at(double(time)), time); }
  /// Adds the views after the last one, up to that at `end`.
  void addViewsUpTo(Time end, const Limit &limit);
  bool movesEvenly(const PreparedView &from, const PreparedView &middle, const PreparedView &to) const;
  /// Returns the time, no later than `latest`, up to which a moving anchor goes straight and only a few
  /// pixels.
  Time endOfShortStep(const Track &anchor, const PreparedView &from, Time latest) const;

  const Camera &mCamera;
  Camera mStillCamera;
  KeyframeTree mStillTree;
  Tilt mSteepest;
  std::vector<PreparedView> mViews;
};

} // namespace tl
