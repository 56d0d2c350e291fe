#include "core/events/tilted_shapes.h"

#include "core/scene/track_cursor.h"

namespace tl {
namespace {

/// A moving shape may be taken to overlap what is up to this many pixels away.
constexpr double kToleranceOfShapes = 0.04;
/// A box that is shrunk to nothing counts as this many pixels wide and high, so that it still has sides.
constexpr double kLeastSideOfShape = 1e-3;

std::array<Point, 4> cornersWithSides(TurnedBox box) {
  box.size = {std::max(box.size.x, kLeastSideOfShape), std::max(box.size.y, kLeastSideOfShape)};
  return box.corners();
}

} // namespace

std::vector<MovingQuad> ribbonOnScreen(const TiltedViews &views, const Footprint &footprint,
                                       const Track &origin, const SpanSet &windows) {
  std::vector<MovingQuad> pieces(footprint.ribbon.size(), MovingQuad(kToleranceOfShapes));
  const Point position = footprint.anchor.at(0);
  TrackCursor own(footprint.uprightAnchor());
  TrackCursor other(origin);
  for (const Span window : windows) {
    Time time = window.start;
    while (true) {
      const PreparedView view = views.at(time);
      const Point anchor = view.toFlat(position);
      const Point shift = other.at(time);
      for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
        MovingQuad::Corners corners = cornersWithSides(footprint.ribbon[piece].turned(view.rotation));
        for (Point &corner : corners)
          corner = view.tilt.toScreen(anchor + corner) - shift;
        pieces[piece].add(time, corners, time > window.start);
      }
      if (time == window.end)
        break;
      time = std::min({window.end, own.nextFixAfter(time), other.nextFixAfter(time)});
    }
  }
  return pieces;
}

MovingQuad groundUnderBox(const KeyframeTree &tree, const Track &anchor, const Box &box, Span window) {
  MovingQuad ground(kToleranceOfShapes * rangeOf(tree.camera(), window, &View::pixelSize).first);
  const MovingQuad::Corners fromAnchor = cornersWithSides(TurnedBox::of(box));
  tree.tiltedViews()->follow(anchor, window, [&](const PreparedView &view, Point position) {
    const Point onScreen = view.toScreen(position);
    MovingQuad::Corners corners = fromAnchor;
    for (Point &corner : corners)
      corner = view.toMap(onScreen + corner);
    ground.add(view.time, corners, view.time > window.start);
  });
  return ground;
}

} // namespace tl
