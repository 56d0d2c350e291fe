#pragma once

#include "core/events/keyframe_tree.h"
#include "core/scene/scene.h"

/// When the shapes of labels meet other things, within some windows of time.
namespace tl {

/// A label's ribbon against upright boxes.
class Ribbon {
public:
  /// The tree and the label must outlive this.
  Ribbon(const KeyframeTree &tree, const Footprint &footprint, const SpanSet &windows);

  /// The box is at `origin`, or on the screen if that is null.
  SpanSet whenMeeting(const Box &box, const Track *origin) const;

private:
  /// The times in which a piece points into one quadrant of the screen.
  struct Heading {
    const TurnedBox *piece;
    Point signs;
    SpanSet spans;
  };

  const KeyframeTree &mTree;
  const Track &mAnchor;
  std::vector<Heading> mHeadings;
};

/// For two labels of which at least one turns. The other counts with the hull of its places.
SpanSet whenRibbonMeets(const KeyframeTree &tree, const Footprint &first, const Footprint &second,
                        Span window);

/// When the label's ribbon, or else `box` at its anchor, overlaps an area of the screen.
SpanSet whenOnScreenArea(const KeyframeTree &tree, const Footprint &footprint, const Box &box,
                         const Box &area, std::span<const Span> windows);

/// A segment on the map, which may be a point, against the label's ribbon or else against `box` at its
/// anchor. `margin` grows either.
SpanSet whenCrossed(const KeyframeTree &tree, const Footprint &footprint, const Box &box, double margin,
                    std::array<Point, 2> segment, Span window);

} // namespace tl
