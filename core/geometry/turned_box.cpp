#include "core/geometry/turned_box.h"

namespace tl {
namespace {

/// Returns a box that covers the row, and runs in the direction from its first box to its last.
TurnedBox boxCovering(std::span<const TurnedBox> row) {
  const Point chord = row.back().centre - row.front().centre;
  const bool hasDirection = chord.length() > 1e-9;
  const Point along = hasDirection ? chord * (1 / chord.length()) : row.front().along;
  const Rotation levelling = Rotation::levelling(along);
  const Box level = boundsOf(row, levelling);
  return {.centre = levelling.inverse().apply(level.centre()),
          .size = {level.width, level.height},
          .along = along};
}

} // namespace

double reachOf(std::span<const TurnedBox> boxes) {
  double reach = 0;
  for (const TurnedBox &box : boxes) {
    for (const Point corner : box.corners())
      reach = std::max(reach, corner.length());
  }
  return reach;
}

Box boundsOf(std::span<const TurnedBox> boxes, Rotation turn) {
  Box bounds = boxes.front().turned(turn).bounds();
  for (const TurnedBox &box : boxes.subspan(1))
    bounds = bounds.hull(box.turned(turn).bounds());
  return bounds;
}

std::vector<TurnedBox> joined(std::span<const TurnedBox> row, double slack) {
  std::vector<TurnedBox> boxes;
  while (!row.empty()) {
    TurnedBox box = row.front();
    std::size_t count = 1;
    double highest = box.size.y;
    while (count < row.size()) {
      highest = std::max(highest, row[count].size.y);
      const TurnedBox longer = boxCovering(row.first(count + 1));
      if (longer.size.y > highest + slack)
        break;
      box = longer;
      ++count;
    }
    boxes.push_back(box);
    row = row.subspan(count);
  }
  return boxes;
}

} // namespace tl
