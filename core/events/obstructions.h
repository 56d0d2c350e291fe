#pragma once

#include "core/events/label.h"
#include "core/events/sweeps.h"
#include "core/run/control.h"

namespace tl {

/// Everything that labels must stay clear of. Obstacles are numbered first, then the screen areas, then the
/// marker.
struct Scenery {
  std::vector<Obstacle> obstacles;
  double obstacleMargin = 0;    ///< Pixels, such as half the width of a drawn line.
  std::vector<Box> screenAreas; ///< From the middle of the view.
  /// Boxes on the map that labels with a choice of places leave free if they can.
  std::vector<Label> symbols = {};
  /// Screen areas that hide the map, such as a title's band. A label that touches one is not present, so it
  /// enters the view as it comes out from under it.
  std::vector<Box> covers = {};
  std::optional<Label> marker = {}; ///< The traveller's, with its track as the anchor.
};

/// When a present label overlaps any of it, in pieces that Instance merges. Throws LimitExceeded and
/// Cancelled.
std::vector<LabelObstruction> findObstructions(const KeyframeTree &tree,
                                               const std::vector<Footprint> &footprints,
                                               const std::vector<Presence> &presences, const Scenery &scenery,
                                               const Control &control);

} // namespace tl
