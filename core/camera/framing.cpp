#include "core/camera/framing.h"

#include <algorithm>
#include <array>

namespace tl {

View Framing::viewOf(std::span<const Point> points, double rotation, Point margin, double finest) const {
  const Rotation turn = Rotation::ofDegrees(rotation);
  Box bounds = Box().moved(turn.apply(points.front()));
  for (const Point point : points)
    bounds = bounds.hull(Box().moved(turn.apply(point)));
  return viewOf(bounds, rotation, margin, finest);
}

View Framing::viewOf(const Box &bounds, double rotation, Point margin, double finest) const {
  const auto pixelSizeIn = [&](const Box &room) {
    const Point inner{std::max(room.width - 2 * margin.x, 0.6 * room.width),
                      std::max(room.height - 2 * margin.y, 0.6 * room.height)};
    return inner.x > 0 && inner.y > 0 ? std::max({finest, bounds.width / inner.x, bounds.height / inner.y})
                                      : HUGE_VAL;
  };
  Box room = frame;
  for (const Box &cover : covers) {
    if (!cover.overlaps(room))
      continue;
    const std::array rests{Box{room.left, room.bottom, cover.left - room.left, room.height},
                           Box{cover.right(), room.bottom, room.right() - cover.right(), room.height},
                           Box{room.left, room.bottom, room.width, cover.bottom - room.bottom},
                           Box{room.left, cover.top(), room.width, room.top() - cover.top()}};
    const Box best = std::ranges::min(
        rests, {}, [&](const Box &rest) { return std::pair(pixelSizeIn(rest), -rest.width * rest.height); });
    // What covers nearly all cannot be avoided.
    room = best.width > frame.width / 5 && best.height > frame.height / 5 ? best : room;
  }
  const double pixelSize = pixelSizeIn(room);
  // As near the middle of the frame as the room lets it be.
  const Point play{std::max(0.0, (room.width - bounds.width / pixelSize) / 2 - margin.x),
                   std::max(0.0, (room.height - bounds.height / pixelSize) / 2 - margin.y)};
  const Point at = room.centre() - Point{std::clamp(room.centre().x, -play.x, play.x),
                                         std::clamp(room.centre().y, -play.y, play.y)};
  return {Rotation::ofDegrees(-rotation).apply(bounds.centre() - at * pixelSize), rotation, pixelSize};
}

} // namespace tl
