#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

namespace tl {

/// The bounding box of all the ground that a footprint can cover during a span. Things whose swept bounds do
/// not overlap cannot meet, so a spatial index of them finds the few pairs that are worth an exact test.
struct SweptBounds {
  FootprintId footprint;
  Span span;
  Envelope ground; ///< It is in map units, or in pixels if the ground is the screen.
};

/// Returns the swept bounds for the spans, with `margin` pixels to spare around each label. A label that
/// stands still gets one for each span. A moving one gets several, so that each stays small.
std::vector<SweptBounds> sweptBoundsOf(const KeyframeTree &tree, FootprintList footprints,
                                       const std::vector<FootprintSpan> &spans, double margin);

/// Does the same for footprints that are projected, with the screen as their ground.
std::vector<SweptBounds> sweptBoundsOnScreen(const TiltedViews &views, FootprintList footprints,
                                             const std::vector<FootprintSpan> &spans);

} // namespace tl
