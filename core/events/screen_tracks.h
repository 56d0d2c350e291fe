#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

/// Under a camera that tilts, each anchor is projected into a track on the screen. A level label is then an
/// ordinary moving label under a still camera, and its events are found like those of any other.
namespace tl {

/// The tracks on the screen are right to this many pixels.
constexpr double kErrorOfScreenTrack = 0.1;

/// Returns the parts of the windows in which a box at an anchor may be in view. That is exact if the camera
/// never tilts. Otherwise it is a quick and generous guess, which holds for a box on the ground too.
SpanSet whenNearView(const KeyframeTree &tree, const Track &anchor, const Box &box, const SpanSet &windows);

/// Returns the way of a point on the screen during the windows, which must not be empty. The point lies on
/// the ground, `fromAnchor` pixels from the anchor along the axes of the map.
Track trackOnScreen(const TiltedViews &views, const Track &anchor, Point fromAnchor, const SpanSet &windows);

/// Gives a footprint its `onScreen` for the windows. The box of one that turns with the map grows until it
/// holds the ribbon on the screen too, and that ribbon moves evenly from one fix of the track to the next.
/// The camera must tilt.
void project(Footprint &footprint, const KeyframeTree &tree, const SpanSet &windows);

} // namespace tl
