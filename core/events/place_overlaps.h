#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/scene/scene.h"

namespace tl {

/// Finds when each place of one label overlaps each place of another.
///
/// All of that depends on one thing, the offset between the two anchors on the screen. Two boxes overlap
/// while its x lies between two thresholds and its y between two others, and places share their thresholds.
/// So the offset is followed once, and each crossing of a threshold is one event for all the places that it
/// concerns.
class PlaceOverlaps {
public:
  /// The tree and the labels must outlive this.
  PlaceOverlaps(const KeyframeTree &tree, const std::vector<Footprint> &footprints);

  /// `meetings` say when the hulls of all places overlap, in the order of their labels and then of time.
  std::vector<LabelConflict> within(std::span<const LabelConflict> meetings) const;

private:
  /// A label's places along one axis.
  struct Extents {
    std::vector<std::pair<double, double>> distinct;
    std::vector<int> ofPlace;
  };
  class Axis;
  struct Pose;

  void follow(const Footprint &first, const Footprint &second, Span window, std::array<Axis, 2> &axes) const;
  void addForRibbon(int a, int b, const SpanSet &windows, std::vector<LabelConflict> &found) const;

  const KeyframeTree &mTree;
  const std::vector<Footprint> &mFootprints;
  std::vector<std::array<Extents, 2>> mExtents;
  std::vector<int>
      mNextChange; ///< For a keyframe, the last that has its rotation and zoom; at least the next.
};

} // namespace tl
