#pragma once

#include "core/camera/camera.h"

#include <functional>

namespace tl {

/// The way between two views that looks shortest, after van Wijk and Nuij, *Smooth and efficient zooming and
/// panning* (2003). The rotation changes evenly along it.
class Flight {
public:
  /// `pixels` is the longer side of the view.
  Flight(const View &from, const View &to, double pixels);

  /// `share` is of the way.
  View at(double share) const;
  /// The same for a share of the time. It starts and ends at rest.
  View eased(double share) const;
  /// At a pace that is easy to follow. 0 if the views are equal.
  double usualSeconds() const;

private:
  View mFrom;
  View mTo;
  double mLength = 0;
  double mStart = 0; ///< The paper's r0.
  bool mPans = false;
};

/// From 0 to 1 as `share` goes from 0 to 1, with no speed at either end.
double ease(double share);

/// The most by which a point of the frame lies elsewhere in the second view, in pixels, or a little more.
double pixelsBetween(const View &a, const View &b, const Box &frame);

/// Adds keyframes after the last one and up to `end`, between which a smooth move is linear to within
/// `tolerance` pixels. Throws LimitExceeded.
void appendMove(std::vector<Keyframe> &keyframes, Time end, const std::function<View(double)> &viewAt,
                const Box &frame, double tolerance);

} // namespace tl
