#include "core/geometry/turned_box.h"

namespace tl {
namespace {

TurnedBox around(std::span<const TurnedBox> row) {
  const Point chord = row.back().centre - row.front().centre;
  const Point along = chord.length() > 1e-9 ? chord * (1 / chord.length()) : row.front().along;
  const Box level = boundsOf(row, {along.x, along.y});
  return {Rotation{along.x, -along.y}.apply(level.centre()), {level.width, level.height}, along};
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
    for (double highest = box.size.y; count < row.size(); ++count) {
      highest = std::max(highest, row[count].size.y);
      const TurnedBox longer = around(row.first(count + 1));
      if (longer.size.y > highest + slack)
        break;
      box = longer;
    }
    boxes.push_back(box);
    row = row.subspan(count);
  }
  return boxes;
}

} // namespace tl
