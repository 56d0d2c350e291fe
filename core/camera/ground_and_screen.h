#pragma once

#include "core/camera/camera.h"
#include "core/geometry/turned_box.h"

/// Under a tilt, a label either stands *upright*, and keeps its size on the screen, or it turns with the map
/// and lies on the ground. These functions take the one kind of shape to the other side.
namespace tl {

/// Returns the bounds of the ground that an upright box hides. Both are in pixels from the anchor, and the
/// result is in those of the flat view.
inline Box groundHiddenBy(const Box &upright, Point anchor, const View &view) {
  if (view.tilt == 0)
    return upright;
  return view.perspective().groundUnder(upright.moved(view.toScreen(anchor))).moved(view.toFlat(anchor) * -1);
}

/// Returns where the corners of a box on the ground appear on the screen. The box is in pixels from the
/// anchor, along the axes of the map.
inline std::array<Point, 4> cornersOnScreen(const TurnedBox &onGround, Point anchor, const View &view) {
  std::array<Point, 4> corners = onGround.corners();
  for (Point &corner : corners)
    corner = view.toScreen(anchor + corner * view.pixelSize);
  return corners;
}

/// Returns the bounds of `cornersOnScreen`.
inline Box boundsOnScreen(const TurnedBox &onGround, Point anchor, const View &view) {
  const std::array<Point, 4> corners = cornersOnScreen(onGround, anchor, view);
  Box bounds = Box().moved(corners.front());
  for (const Point corner : corners)
    bounds = bounds.hull(Box().moved(corner));
  return bounds;
}

} // namespace tl
