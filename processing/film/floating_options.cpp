#include "processing/film/floating_options.h"

namespace tl {

FloatingOptions floatingOptionsOf(const Camera &camera, const Surroundings &surroundings, double safeArea,
                                  const EditsAndPrevious &earlier) {
  const Point size{double(camera.width()), double(camera.height())};
  FloatingOptions options{
      .room = {.frame = Box::around({}, size * (1 - 2 * safeArea)), .screenAreas = surroundings.covers}};
  std::ranges::copy(surroundings.screenAreas, std::back_inserter(options.room.screenAreas));
  if (surroundings.marker)
    options.room.boxesOnMap.push_back(*surroundings.marker);
  if (!earlier.reopensPrevious || !earlier.previous)
    return options;
  for (const PlannedLabel &row : earlier.previous->labels) {
    // Rows count their rules from 1.
    if (row.offsets)
      options.storedPaths.emplace(std::pair(row.firstLook().key, row.firstLook().rule - 1), *row.offsets);
  }
  return options;
}

} // namespace tl
