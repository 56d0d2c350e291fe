#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

/// These functions find when a label that turns with the map can be shown, such as the name of a street. All
/// results lie within the windows that are given.
namespace tl {

/// Returns when at least the share `minVisible` of the label's length is in view, or any part of it if that
/// is 0. The share is judged in slices, of which only those count that are wholly in view.
SpanSet whenTurningLabelIsInView(const KeyframeTree &tree, const Footprint &footprint, double minVisible,
                                 const SpanSet &windows);

/// Returns when all of the label lies inside an area, which is in pixels from the middle of the view.
SpanSet whenTurningLabelIsInside(const KeyframeTree &tree, const Footprint &footprint, const Box &area,
                                 SpanSet windows);

/// Returns the spans from when the name stands upright until one of its letters leans too far. The two limits
/// differ, and this hysteresis keeps a wavering heading from flipping the name back and forth.
SpanSet whenReadable(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows);

/// Returns when both the label's anchor and its middle are in view. Showing it earns nothing at other times.
SpanSet whenTurningLabelEarns(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows);

} // namespace tl
