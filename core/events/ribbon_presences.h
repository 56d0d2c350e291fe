#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"

/// When a label that turns with the map can be shown. All results lie within the spans that are given.
namespace tl {

/// With `minVisible`, only those slices of the ribbon count that are wholly in view.
SpanSet whenRibbonIsInView(const KeyframeTree &tree, const Footprint &footprint, double minVisible,
                           const SpanSet &spans);
/// From when the name stands upright until a letter leans too far. The band between the two keeps a wavering
/// heading from flipping it back and forth.
SpanSet whenReadable(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &spans);
/// When its anchor and its middle are in view.
SpanSet whenRibbonEarns(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &spans);

} // namespace tl
