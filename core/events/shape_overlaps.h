#pragma once

#include "core/events/anchor_offset.h"
#include "core/events/keyframe_tree.h"
#include "core/scene/footprint.h"

/// These functions find when one label's shape overlaps one other thing. A label is either a level box, or
/// a row of boxes that turns with the map. All results lie within the windows of time that are given.
namespace tl {

/// Tests a label that turns with the map against level boxes. The part of the work that does not depend on
/// the box is done once.
class TurningShape {
public:
  /// The tree and the footprint must outlive this object.
  TurningShape(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows);

  /// The box is in pixels from the other anchor.
  SpanSet whenOverlappingBoxAt(const Track &otherAnchor, const Box &box) const;
  /// The box is in pixels from the middle of the view.
  SpanSet whenOverlappingScreenArea(const Box &box) const;

private:
  /// The times in which one box of the row points into one quadrant of the screen.
  struct PieceInQuadrant {
    const TurnedBox *piece;
    Point quadrant; ///< It is given by the signs of its x and y.
    SpanSet spans;
  };

  SpanSet whenOverlapping(const Box &box, AnchorOffset offset) const;

  const KeyframeTree &mTree;
  const Track &mAnchor;
  std::vector<PieceInQuadrant> mPieces;
};

/// Returns when two labels overlap, of which at least one turns with the map. A level one counts with the
/// hull of its places.
SpanSet whenTurningLabelOverlaps(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                                 Span window);

/// Returns when a label overlaps an area of the screen. `box` is that of the place in question.
SpanSet whenOnScreenArea(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                         const Box &area, std::span<const Span> windows);

/// Returns when a segment crosses a label that is grown by `margin` pixels. `box` is that of the place in
/// question, and is ignored if the label turns with the map.
SpanSet whenCrossed(const KeyframeTree &tree, const Footprint &footprint, const Box &box, double margin,
                    MapSegment segment, Span window);

} // namespace tl
