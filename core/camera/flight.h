#pragma once

#include "core/camera/camera.h"

namespace tl {

/// The move between two views that looks shortest, after van Wijk and Nuij, *Smooth and efficient zooming and
/// panning* (2003). It zooms out as it leaves and in as it arrives. The rotation changes evenly along it.
/// So does the tilt, except that a flight which zooms far out looks straight down on its way.
class Flight {
public:
  /// `pixels` is the length of the view's longer side.
  Flight(const View &from, const View &to, double pixels);

  /// Returns the view after a share of the flight's length.
  View at(double share) const;
  /// Returns the view after a share of the flight's time, if it starts and ends at rest.
  View eased(double share) const;
  /// Returns how long the flight takes at a pace that is easy to follow, or 0 if the views are equal.
  double usualSeconds() const;

private:
  double tiltAt(double share) const;

  View mFrom;
  View mTo;
  double mLength = 0; ///< The paper calls this S. It measures how far the picture seems to move.
  double mR0 = 0;     ///< This is the paper's r0, which says where on its arc the flight begins.
  bool mPans = false;
  double mLevelling = 0; ///< The flight gives up this share of its tilt in the middle.
};

/// Rises from 0 to 1 as `share` does, with no speed at either end. This is the smoothstep function.
double ease(double share);

} // namespace tl
