#pragma once

#include "core/camera/framing.h"
#include "core/camera/journey.h"
#include "core/run/control.h"

namespace tl {

/// Says how a camera is directed, beyond following the traveller. With none of these options, the traveller
/// stays in the middle of the view, except at the corners that the camera rounds.
struct Direction {
  /// The film begins with a view of the whole route, and takes this many seconds to get to the traveller.
  double opening = 0;
  /// After the trip, the film takes this many seconds to return to a view of the whole route.
  double closing = 0;
  double lookAhead = 0; ///< The traveller is this share of the view behind its middle.
  double steady = 0;    ///< Changes of speed are evened out over this many seconds.
  /// The view of the whole route keeps it clear of these parts of the screen.
  std::vector<Box> covers = {};
};

/// From a time on, the view has a fixed pixel size. If that is 0, it has the one that it would have anyway.
struct ZoomSection {
  Time from = 0;
  double pixelSize = 0;
};

/// Returns the keyframes of the film that shows a trip. `following` is a camera that has the traveller in its
/// middle, and starts at time 0. `headings` is that camera with the heading up, and may be the same object.
/// The result has a keyframe for each of those of `following`, later by the length of the opening.
std::vector<Keyframe> directed(const Camera &following, const Camera &headings,
                               const std::vector<ZoomSection> &sections, const Direction &direction,
                               const Control &control);

} // namespace tl
