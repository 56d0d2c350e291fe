#pragma once

#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/events/layer_stack.h"
#include "core/run/control.h"
#include "core/scene/scene.h"

namespace tl {

/// Each layer above a label adds this much to its depth. The steps in between order the labels of one layer.
constexpr int kDepthPerLayer = 8;
/// A label of this depth found room on no layer, and so has no chance to be shown.
constexpr int kHopelessDepth = LayerStack::kLayers * kDepthPerLayer;

/// A span in which a footprint is in view and the camera stays on one zoom level.
struct SpanWithDepth {
  FootprintId footprint;
  Span span;
  int zoomLevel = 0; ///< The levels are counted in the order of time.
  int depth = kHopelessDepth;
};

/// Finds how deep each label lies under better ones, at its best moment on each zoom level. At a few
/// instants, the labels in view are laid on a stack of layers, the best first, each on the topmost layer that
/// has room for one of its main places. The depth comes from the topmost layer that a label ever reaches. So
/// a label with no neighbours has depth 0 however light it is. A pin always has depth 0.
///
/// The result has the spans of `inView` in their order, cut where the zoom level changes.
std::vector<SpanWithDepth> depthsOf(const KeyframeTree &tree, const Scene &scene,
                                    const std::vector<FootprintSpan> &inView, const Control &control);

/// This is the last resort, for a film so long that even the labels of depth 0 are too many. On each zoom
/// level, it gives the lighter half of those the hopeless depth, but spares pins. Returns whether any sank.
bool sinkLighterHalf(std::vector<SpanWithDepth> &spans, const Scene &scene);

} // namespace tl
