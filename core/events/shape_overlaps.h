#pragma once

#include "core/events/anchor_offset.h"
#include "core/events/keyframe_tree.h"
#include "core/events/moving_quad.h"
#include "core/scene/footprint.h"

/// These functions find when one label's shape overlaps one other thing. A label is either a level box, or
/// a row of boxes that turns with the map. All results lie within the windows of time that are given.
namespace tl {

/// Tests a label that turns with the map against level boxes. The part of the work that does not depend on
/// the box is done once.
class TurningShape {
public:
  /// The boxes will be in pixels from the anchor of `level`, or from the middle of the view if that is null.
  /// The tree and the footprints must outlive this object.
  TurningShape(const KeyframeTree &tree, const Footprint &footprint, const Footprint *level,
               const SpanSet &windows);

  SpanSet whenOverlapping(const Box &box) const;

private:
  /// The times in which one box of the row points into one quadrant of the screen.
  struct PieceInQuadrant {
    const TurnedBox *piece;
    Point quadrant; ///< It is given by the signs of its x and y.
    SpanSet spans;
  };

  const KeyframeTree &mTree;
  AnchorOffset mOffset;
  /// These are the label's pieces under a camera that never tilts. The list is empty under any other.
  std::vector<PieceInQuadrant> mPieces;
  /// These are the label's pieces on the screen under a camera that tilts. The list is empty under any other.
  std::vector<MovingQuad> mTiltedPieces;
};

/// Returns when two labels overlap, of which at least one turns with the map. A level one counts with the
/// hull of its places.
SpanSet whenTurningLabelOverlaps(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                                 Span window);

/// Returns when a label overlaps an area of the screen. `box` is that of the place in question.
SpanSet whenOnScreenArea(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                         const Box &area, std::span<const Span> windows);

/// Tests one label against segments of the map. The part of the work that does not depend on the segment is
/// done once.
class CrossedLabel {
public:
  /// The label is grown by `margin` pixels. `box` is that of the place in question, and is ignored if the
  /// label turns with the map. The tree and the footprint must outlive this object.
  CrossedLabel(const KeyframeTree &tree, const Footprint &footprint, const Box &box, double margin,
               Span window);

  SpanSet whenCrossedBy(MapSegment segment) const;

private:
  const KeyframeTree &mTree;
  const Footprint &mFootprint;
  Box mBox;
  double mMargin;
  Span mWindow;
  /// This is set for a level label if the camera tilts.
  std::optional<MovingQuad> mGround;
};

} // namespace tl
