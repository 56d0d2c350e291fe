#pragma once

#include "core/camera/framing.h"
#include "core/camera/journey.h"
#include "core/run/control.h"

namespace tl {

/// How a camera parts from the traveller. With none of these, it has the traveller in its middle, but for
/// the corners that it rounds.
struct Direction {
  /// Seconds before and after the trip, from and to a view of the whole route.
  double opening = 0;
  double closing = 0;
  double lookAhead = 0;         ///< How far the traveller is behind the middle, as a share of the view.
  double steady = 0;            ///< Seconds over which changes of speed are evened out.
  std::vector<Box> covers = {}; ///< Of the screen, which the whole route keeps clear of.
};

/// From this time on the view has this pixel size, or with 0 the one that it had anyway.
struct ZoomSection {
  Time from = 0;
  double pixelSize = 0;
};

/// The keyframes of the film that shows a trip. `following` has the traveller in its middle, and starts at 0.
/// `headings` is the same with the heading up. The result has a keyframe for each of `following`'s, later by
/// the opening.
std::vector<Keyframe> directed(const Camera &following, const Camera &headings,
                               const std::vector<ZoomSection> &sections, const Direction &direction,
                               const Control &control);

} // namespace tl
