#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/run/control.h"
#include "core/scene/scene.h"

/// These functions find when a footprint as a whole is in view. `place_presences` then looks at its places.
namespace tl {

/// Returns the parts of the windows in which the pixel size lies between the two limits.
SpanSet whenInScaleRange(const KeyframeTree &tree, double minPixelSize, double maxPixelSize,
                         const SpanSet &windows);

/// Returns the parts of the windows in which more than the share `minVisible` of a level box at the
/// footprint's anchor is in view.
SpanSet whenBoxIsInView(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                        double minVisible, const SpanSet &windows);

/// Returns the parts of the windows in which a footprint's fence crosses neither the box nor the room between
/// the box and the anchor. If the label turns with the map, its own shape counts in place of the box.
SpanSet whenInsideFence(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                        SpanSet windows);

/// Returns when a footprint exists, is in its scale range, and has more than the share `minVisible` of its
/// hull in view. A label that turns with the map must also be readable and inside its fence.
SpanSet findPresences(const KeyframeTree &tree, const Footprint &footprint, double minVisible);

/// Returns the spans in which each footprint is in view. For one with a choice of places, these are the spans
/// in which any part of its hull is. Throws LimitExceeded and Cancelled.
std::vector<FootprintSpan> findSpansInView(const KeyframeTree &tree, FootprintList footprints,
                                           double minVisible, const Control &control);

/// Returns whether an anchor may ever come within so many pixels of the view. With this, a caller can skip
/// far labels before it measures them.
bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels);

} // namespace tl
