#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/track.h"

#include <qgsrectangle.h>

/// These functions tell quickly when a feature matters to the film, so that it is measured only for then.
namespace tl {

/// Returns at least the times at which a box at any of the anchors is in view.
SpanSet whenInView(const KeyframeTree &tree, const std::vector<Track> &anchors, const Box &box,
                   const SpanSet &lifetime);

/// Returns at least the times at which a circle around the bounds is within this many pixels of the view.
SpanSet whenNear(const KeyframeTree &tree, const QgsRectangle &bounds, double pixels,
                 const SpanSet &lifetime);

} // namespace tl
