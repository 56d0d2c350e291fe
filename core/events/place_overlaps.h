#pragma once

#include "core/events/axis_overlaps.h"
#include "core/events/footprint_events.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

namespace tl {

/// Finds when each place of one footprint overlaps each place of another.
///
/// All of that depends on one thing, the offset between the two anchors on the screen. Two boxes overlap
/// while its x lies between two thresholds and its y between two others, and places share their thresholds.
/// So the offset is followed once, and each crossing of a threshold is one event for all the places that it
/// concerns.
class PlaceOverlaps {
public:
  /// Prepares the footprints that have a span in `inView`, so `within` must get overlaps of those alone. The
  /// tree and the footprints must outlive this object.
  PlaceOverlaps(const KeyframeTree &tree, FootprintList footprints, std::span<const FootprintSpan> inView);

  /// Returns the conflicts of places during these overlaps of their hulls, which must be in the order in
  /// which `findHullOverlaps` gives them. Any number of threads may call this.
  std::vector<PlaceConflict> within(std::span<const HullOverlap> hullOverlaps) const;

private:
  /// The extents are those of a footprint's places, and then those of the boxes of its leaders, each of which
  /// counts as a further place there.
  struct Extents {
    PlaceExtents x;
    PlaceExtents y;
    /// This says to which place each box of a leader belongs.
    std::vector<PlaceIndex> placeOfLeaderBox;
  };
  struct Axes {
    AxisOverlaps x{&MapPoint::x};
    AxisOverlaps y{&MapPoint::y};
  };

  // In these two, all hull overlaps belong to the same pair of footprints.
  void addForLevelLabels(std::span<const HullOverlap> ofPair, Axes &axes,
                         std::vector<PlaceConflict> &found) const;
  void addForTurningLabel(std::span<const HullOverlap> ofPair, std::vector<PlaceConflict> &found) const;
  void followOffset(AnchorOffset offset, Span window, Axes &axes) const;

  const KeyframeTree &mTree;
  FootprintList mFootprints;
  std::vector<Extents> mExtents;
  /// A pan does not change the offset between two anchors. So for each keyframe, this holds the later one up
  /// to which the camera only pans, or else the next one.
  std::vector<int> mEndOfStep;
};

} // namespace tl
