#pragma once

#include "core/events/moving_quad.h"
#include "core/events/tilted_views.h"
#include "core/scene/footprint.h"

/// Two things on the ground meet whatever the tilt is, and two upright boxes meet by their screen tracks. One
/// of each kind meet as a moving shape and a still one, and these functions make that moving shape.
namespace tl {

/// Returns each piece of a ribbon as it appears on the screen during the windows, in pixels from `origin`.
/// That is the track of another label on the screen, or stands in the middle of the view. The footprint must
/// be projected.
std::vector<MovingQuad> ribbonOnScreen(const TiltedViews &views, const Footprint &footprint,
                                       const Track &origin, const SpanSet &windows);

/// Returns the ground that an upright box at an anchor hides during a window, in map units.
MovingQuad groundUnderBox(const KeyframeTree &tree, const Track &anchor, const Box &box, Span window);

} // namespace tl
