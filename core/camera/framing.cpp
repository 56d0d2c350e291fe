#include "core/camera/framing.h"

#include <algorithm>
#include <array>

namespace tl {
namespace {

/// In a small frame the margins shrink, so that at least this share of each side is left for the map.
constexpr double kLeastShareInsideMargins = 0.6;
/// A cover that leaves no more than one part in so many of the frame's width or height cannot be avoided.
constexpr double kPartsOfFrame = 5;

/// Returns the parts of a box to the left of a cover, to its right, below it and above it.
std::array<Box, 4> partsBeside(const Box &cover, const Box &box) {
  return {
      Box{.left = box.left, .bottom = box.bottom, .width = cover.left - box.left, .height = box.height},
      Box{.left = cover.right(),
          .bottom = box.bottom,
          .width = box.right() - cover.right(),
          .height = box.height},
      Box{.left = box.left, .bottom = box.bottom, .width = box.width, .height = cover.bottom - box.bottom},
      Box{.left = box.left, .bottom = cover.top(), .width = box.width, .height = box.top() - cover.top()}};
}

double pixelSizeToFit(const Box &bounds, const Box &area, Point margin, double finest) {
  const double width = std::max(area.width - 2 * margin.x, kLeastShareInsideMargins * area.width);
  const double height = std::max(area.height - 2 * margin.y, kLeastShareInsideMargins * area.height);
  return width > 0 && height > 0 ? std::max({finest, bounds.width / width, bounds.height / height})
                                 : HUGE_VAL;
}

} // namespace

View Framing::viewOf(std::span<const Point> points, double rotation, Point margin, double finest) const {
  const Rotation turn = Rotation::ofDegrees(rotation);
  Box bounds = Box().moved(turn.apply(points.front()));
  for (const Point point : points)
    bounds = bounds.hull(Box().moved(turn.apply(point)));
  return viewOf(bounds, rotation, margin, finest);
}

Box Framing::clearPartFor(const Box &bounds, Point margin, double finest) const {
  // Of the parts that a cover leaves free, the best allows the closest view. In a tie, it is the largest.
  const auto rankOf = [&](const Box &part) {
    return std::pair(pixelSizeToFit(bounds, part, margin, finest), -part.width * part.height);
  };
  Box clear = frame;
  for (const Box &cover : covers) {
    if (!cover.overlaps(clear))
      continue;
    const Box best = std::ranges::min(partsBeside(cover, clear), {}, rankOf);
    if (best.width > frame.width / kPartsOfFrame && best.height > frame.height / kPartsOfFrame)
      clear = best;
  }
  return clear;
}

View Framing::viewOf(const Box &bounds, double rotation, Point margin, double finest) const {
  const Box clear = clearPartFor(bounds, margin, finest);
  const double pixelSize = pixelSizeToFit(bounds, clear, margin, finest);

  // The bounds are put as near to the middle of the frame as the clear part lets them be.
  const ScreenPoint leeway(std::max(0.0, (clear.width - bounds.width / pixelSize) / 2 - margin.x),
                           std::max(0.0, (clear.height - bounds.height / pixelSize) / 2 - margin.y));
  const ScreenPoint middleOfClear(clear.centre());
  const ScreenPoint middleOfBounds =
      middleOfClear - ScreenPoint(std::clamp(middleOfClear.x, -leeway.x, leeway.x),
                                  std::clamp(middleOfClear.y, -leeway.y, leeway.y));
  const MapPoint centreOnTurnedMap = MapPoint(bounds.centre()) - inMapUnits(middleOfBounds, pixelSize);
  return {.centre = centreOnTurnedMap.turned(Rotation::ofDegrees(-rotation)).plain(),
          .rotation = rotation,
          .pixelSize = pixelSize};
}

} // namespace tl
